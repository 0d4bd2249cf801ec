import { z } from "zod";
import type { SpeechService } from "@/lib/base/config/speech";
import { fetchBytes, fetchJson } from "./hosted";
import type { SpeechEngine } from "./schemas";

/** Takes 10,000 characters a request, which is more than we ever send. */
const MODEL = "eleven_multilingual_v2";

export const ELEVENLABS_VOICE = /^[0-9A-Za-z]{20}$/;

const Voices = z.object({ voices: z.array(z.object({ voice_id: z.string(), name: z.string().nullish() })) });

export function elevenLabsEngine({
  apiKey,
  baseUrl = "https://api.elevenlabs.io",
}: SpeechService): SpeechEngine {
  const call = { provider: "elevenlabs", headers: { "xi-api-key": apiKey } };
  return {
    defaultVoice: "JBFqnCBsd6RMkjVDRZzb",
    async speak(text, voice, signal) {
      const url = `${baseUrl}/v1/text-to-speech/${voice}?output_format=mp3_44100_128`;
      const bytes = await fetchBytes({ ...call, url, body: { text, model_id: MODEL }, signal });
      return { contentType: "audio/mpeg", bytes };
    },
    async listVoices() {
      // The list is public, so the operator's own cloned voices stay out of it.
      const { voices } = await fetchJson(
        { ...call, url: `${baseUrl}/v2/voices?voice_type=default&page_size=100` },
        Voices,
      );
      return voices.map(({ voice_id: id, name }) => ({
        id,
        name: name ?? id,
        provider: "elevenlabs",
        language: null,
      }));
    },
  };
}
