import type { AccountCaller } from "@/lib/base/caller";
import { badRequest } from "@/lib/base/errors";
import type { Environment } from "@/lib/base/fields";
import type { SpeechProvider } from "@/lib/base/providers";
import { reserveQuota } from "@/lib/records/quota/quota";
import { getPersona, type Persona } from "@/lib/talk/avatars/read";
import { defaultSpeechProvider, engineOf, isConfigured, providerOfVoice } from "@/lib/talk/speech/engines";
import type { Audio } from "@/lib/talk/speech/schemas";

interface VoiceChoice {
  provider?: SpeechProvider;
  voice?: string;
}

export interface Speaker {
  /** Whether a call counts against the quota. */
  paid: boolean;
  speak(text: string, signal: AbortSignal): Promise<Audio>;
}

/** The request's choice comes first, then the avatar's, then the server's. The sandbox is always local. */
export function chooseSpeaker(environment: Environment, asked: VoiceChoice, persona?: Persona): Speaker {
  const voiceOwner = asked.voice ? providerOfVoice(asked.voice) : undefined;
  if (asked.voice && (!voiceOwner || (asked.provider && asked.provider !== voiceOwner))) {
    throw badRequest({
      field: "voice",
      message: `Is not a voice of ${asked.provider ?? "any provider"}. See GET /v1/tts/voices`,
    });
  }
  const avatarVoice = persona?.own?.voice ?? undefined;
  const avatarProvider = avatarVoice ? providerOfVoice(avatarVoice) : undefined;
  const preferred = avatarProvider && isConfigured(avatarProvider) ? avatarProvider : defaultSpeechProvider();
  const provider = environment === "test" ? "local" : (asked.provider ?? voiceOwner ?? preferred);

  const engine = engineOf(provider);
  const voices = [asked.voice, avatarVoice, persona?.preset.localVoice];
  const voice = voices.find((voice) => voice && providerOfVoice(voice) === provider) ?? engine.defaultVoice;
  return { paid: provider !== "local", speak: (text, signal) => engine.speak(text, voice, signal) };
}

export async function speakFor(
  caller: AccountCaller,
  { text, ...asked }: VoiceChoice & { text: string },
  signal: AbortSignal,
): Promise<Audio> {
  const persona = caller.kind === "clientToken" ? await getPersona(caller, caller.avatarId) : undefined;
  const speaker = chooseSpeaker(caller.environment, asked, persona);
  const calls = speaker.paid ? 1 : 0;
  const refund = await reserveQuota(caller, calls);
  return speaker.speak(text, signal).catch(async (error) => {
    await refund(calls);
    throw error;
  });
}
