import { z } from "zod";
import { httpUrl, text } from "./setting";

export const SpeechSettings = z.object({
  GOOGLE_TTS_API_KEY: text,
  GOOGLE_TTS_BASE_URL: httpUrl,
  ELEVENLABS_API_KEY: text,
  ELEVENLABS_BASE_URL: httpUrl,
});

export interface SpeechService {
  apiKey: string;
  baseUrl?: string;
}

export interface SpeechConfig {
  speech: { google?: SpeechService; elevenlabs?: SpeechService };
}

export function readSpeech(settings: z.output<typeof SpeechSettings>): SpeechConfig {
  const speech = (apiKey?: string, baseUrl?: string): SpeechService | undefined =>
    apiKey ? { apiKey, baseUrl } : undefined;
  return {
    speech: {
      google: speech(settings.GOOGLE_TTS_API_KEY, settings.GOOGLE_TTS_BASE_URL),
      elevenlabs: speech(settings.ELEVENLABS_API_KEY, settings.ELEVENLABS_BASE_URL),
    },
  };
}
