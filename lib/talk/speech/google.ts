import { z } from "zod";
import type { SpeechService } from "@/lib/base/config/speech";
import { fetchJson } from "./hosted";
import type { SpeechEngine } from "./schemas";
import { splitForSpeech } from "./split";

/** Google's limit is in bytes, so 5,000 characters of most scripts take several requests. */
const MAX_REQUEST_BYTES = 5000;

export const GOOGLE_VOICE = /^([a-z]{2,3}-[A-Z\d]{2,3})-/;

const Synthesized = z.object({ audioContent: z.string().min(1) });
const Voices = z.object({
  voices: z.array(z.object({ name: z.string(), languageCodes: z.array(z.string()) })),
});

export function googleEngine({
  apiKey,
  baseUrl = "https://texttospeech.googleapis.com",
}: SpeechService): SpeechEngine {
  const call = { provider: "google", headers: { "x-goog-api-key": apiKey } };
  return {
    defaultVoice: "en-US-Neural2-F",
    async speak(text, name, signal) {
      const voice = { name, languageCode: GOOGLE_VOICE.exec(name)?.[1] };
      const parts: Buffer[] = [];
      for (const piece of splitForSpeech(text, MAX_REQUEST_BYTES).filter((piece) => piece.trim())) {
        const body = { input: { text: piece }, voice, audioConfig: { audioEncoding: "MP3" } };
        const { audioContent } = await fetchJson(
          { ...call, url: `${baseUrl}/v1/text:synthesize`, body, signal },
          Synthesized,
        );
        parts.push(Buffer.from(audioContent, "base64"));
      }
      // MP3 is a run of frames, so its parts play as one when joined.
      return { contentType: "audio/mpeg", bytes: Buffer.concat(parts) };
    },
    async listVoices() {
      const { voices } = await fetchJson({ ...call, url: `${baseUrl}/v1/voices` }, Voices);
      return voices
        .filter(({ name }) => GOOGLE_VOICE.test(name))
        .map(({ name, languageCodes }) => ({
          id: name,
          name,
          provider: "google",
          language: languageCodes[0] ?? null,
        }));
    },
  };
}
