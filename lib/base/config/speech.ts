import { z } from "zod";
import { ELEVENLABS_VOICE, GOOGLE_VOICE } from "@/lib/base/providers";
import { requireTogether, text, url, wholeNumber } from "./setting";

export const SpeechSettings = z.object({
  GOOGLE_TTS_API_KEY: text,
  GOOGLE_TTS_BASE_URL: url("https", "http"),
  GOOGLE_TTS_VOICE: z
    .string()
    .regex(GOOGLE_VOICE, "must be a voice's name, such as en-US-Neural2-F")
    .optional(),
  GOOGLE_TTS_CONCURRENCY: wholeNumber(1, 100, 4),
  ELEVENLABS_API_KEY: text,
  ELEVENLABS_BASE_URL: url("https", "http"),
  ELEVENLABS_VOICE: z
    .string()
    .regex(ELEVENLABS_VOICE, "must be a voice's id of 20 letters and digits, not its name")
    .optional(),
  // What ElevenLabs' smallest plan allows.
  ELEVENLABS_CONCURRENCY: wholeNumber(1, 100, 2),
});

export interface SpeechService {
  apiKey: string;
  baseUrl?: string;
  voice?: string;
  /** The most requests that one instance has open at once. */
  concurrency: number;
}

export interface SpeechConfig {
  speech: { google?: SpeechService; elevenlabs?: SpeechService };
}

export function readSpeech(settings: z.output<typeof SpeechSettings>): SpeechConfig {
  function service(prefix: "GOOGLE_TTS" | "ELEVENLABS"): SpeechService | undefined {
    requireTogether(settings, [`${prefix}_API_KEY`], [`${prefix}_VOICE`]);
    const apiKey = settings[`${prefix}_API_KEY`];
    if (!apiKey) return undefined;
    return {
      apiKey,
      baseUrl: settings[`${prefix}_BASE_URL`],
      voice: settings[`${prefix}_VOICE`],
      concurrency: settings[`${prefix}_CONCURRENCY`],
    };
  }
  return { speech: { google: service("GOOGLE_TTS"), elevenlabs: service("ELEVENLABS") } };
}
