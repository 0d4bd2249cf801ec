import { z } from "zod";
import { requiredText } from "@/lib/base/fields";
import { SpeechProvider } from "@/lib/base/providers";

export const MAX_SPOKEN_CHARACTERS = 5000;

export type LocalVoice = "slt" | "rms" | "awb" | "kal16";

// ElevenLabs takes it in a URL's path.
export const VoiceId = z
  .string()
  .max(100, "Must be at most 100 characters")
  .regex(/^[\w-]+$/, "Must be a voice's id, from GET /v1/tts/voices");

export const SpeechRequest = z.strictObject({
  text: requiredText(MAX_SPOKEN_CHARACTERS),
  provider: SpeechProvider.optional(),
  voice: VoiceId.optional(),
});

export const Voice = z
  .object({ id: z.string(), name: z.string(), provider: SpeechProvider, language: z.string().nullable() })
  .meta({ title: "Voice" });
export type Voice = z.output<typeof Voice>;

export interface Audio {
  contentType: string;
  bytes: Buffer;
}

export interface SpeechEngine {
  defaultVoice: string;
  speak(text: string, voice: string, signal: AbortSignal): Promise<Audio>;
  listVoices(): Promise<Voice[]>;
}
