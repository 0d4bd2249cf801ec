import { LRUCache } from "lru-cache";
import { config } from "@/lib/base/config/config";
import { AppError } from "@/lib/base/errors";
import { SpeechProvider } from "@/lib/base/providers";
import { singleton } from "@/lib/base/singleton";
import { HOUR } from "@/lib/base/time";
import { ELEVENLABS_VOICE, elevenLabsEngine } from "./elevenlabs";
import { GOOGLE_VOICE, googleEngine } from "./google";
import { isLocalVoice, localEngine } from "./local";
import type { SpeechEngine, Voice } from "./schemas";

const HOSTED = {
  google: { needs: "GOOGLE_TTS_API_KEY", create: googleEngine },
  elevenlabs: { needs: "ELEVENLABS_API_KEY", create: elevenLabsEngine },
};

export function isConfigured(provider: SpeechProvider): boolean {
  return provider === "local" || config().speech[provider] !== undefined;
}

export function defaultSpeechProvider(): SpeechProvider {
  return SpeechProvider.options.find((provider) => provider !== "local" && isConfigured(provider)) ?? "local";
}

/** Each provider's voice ids have their own shape. */
export function providerOfVoice(voice: string): SpeechProvider | undefined {
  if (isLocalVoice(voice)) return "local";
  if (GOOGLE_VOICE.test(voice)) return "google";
  return ELEVENLABS_VOICE.test(voice) ? "elevenlabs" : undefined;
}

export function engineOf(provider: SpeechProvider): SpeechEngine {
  if (provider === "local") return localEngine;
  const settings = config().speech[provider];
  if (settings) return HOSTED[provider].create(settings);
  throw new AppError(
    "PROVIDER_NOT_CONFIGURED",
    `Speech from ${provider} needs ${HOSTED[provider].needs} on the server.`,
  );
}

// Anyone may list voices, and that must not become a way to call a provider.
const voices = singleton(
  "voices",
  () =>
    new LRUCache<SpeechProvider, Voice[]>({
      max: SpeechProvider.options.length,
      ttl: HOUR,
      fetchMethod: (provider) => engineOf(provider).listVoices(),
    }),
);

export function listVoices(provider = defaultSpeechProvider()): Promise<Voice[]> {
  return voices().forceFetch(provider);
}
