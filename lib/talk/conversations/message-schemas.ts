import { z } from "zod";
import { requiredText, Timestamp } from "@/lib/base/fields";
import { SpeechProvider } from "@/lib/base/providers";
import { VoiceId } from "@/lib/talk/speech/schemas";

export const NewMessage = z.strictObject({
  content: requiredText(5000),
  generateTTS: z.boolean().optional().describe("Also speak the reply. Needs the scope tts:write"),
  ttsProvider: SpeechProvider.optional(),
  voice: VoiceId.optional(),
  stream: z.boolean().optional().describe("Answer with server-sent events"),
});

export const Message = z.object({
  id: z.string(),
  conversationId: z.uuid(),
  role: z.enum(["user", "assistant"]),
  content: z.string(),
  createdAt: Timestamp,
});

export const Reply = Message.extend({
  audioUrl: z.string().optional().describe("A data URI"),
  sandbox: z.boolean(),
}).meta({ title: "Reply" });
