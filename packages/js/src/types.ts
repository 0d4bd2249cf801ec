export type Environment = "live" | "test";
export type SpeechProvider = "local" | "google" | "elevenlabs";

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export interface PageQuery {
  limit?: number;
  cursor?: string;
}

export interface Caller {
  type: "api_key" | "jwt" | "client_token";
  accountId: string;
  plan: "free" | "pro";
  environment: Environment;
  scopes: string[];
  keyId?: string;
}

export interface Avatar {
  id: string;
  name: string;
  preset: string;
  isPreset: boolean;
  greeting: string;
  voice: string | null;
  /** For the avatar's owner only. */
  shortId?: string;
}

export interface NewConversation {
  avatarId?: string;
  provider?: "groq" | "openai" | "gemini" | "anthropic" | "custom";
  systemPrompt?: string;
}

export interface Conversation {
  id: string;
  avatarId: string;
  environment: Environment;
  status: "active" | "ended";
  title: string | null;
  messageCount: number;
  createdAt: string;
  endedAt: string | null;
}

export interface NewMessage {
  content: string;
  generateTTS?: boolean;
  streamAudio?: boolean;
  ttsProvider?: SpeechProvider;
  voice?: string;
}

export interface Message {
  id: string;
  conversationId: string;
  role: "user" | "assistant";
  content: string;
  finishReason?: "stop" | "length" | null;
  createdAt: string;
}

export interface Reply extends Message {
  /** A data URI. */
  audioUrl?: string;
  audioError?: { code: string; message: string };
  sandbox: boolean;
}

export type ReplyEvent =
  | { type: "message"; delta: string }
  | { type: "audio"; url: string; index?: number; text?: string }
  | { type: "done"; reply: Reply };

export interface SpeechRequest {
  text: string;
  provider?: SpeechProvider;
  voice?: string;
}

export interface Voice {
  id: string;
  name: string;
  provider: SpeechProvider;
  language: string | null;
}

export interface ClientToken {
  token: string;
  expiresAt: string;
}

export interface CallOptions {
  signal?: AbortSignal;
}

export interface StreamOptions extends CallOptions {
  /** With `streamAudio`: the reply is whole and saved. Leaving the stream now cancels only speech. */
  onWritten?(reply: Reply): void;
}
