import anyAscii from "any-ascii";
import { AppError, badRequest } from "@/lib/base/errors";
import { singleton } from "@/lib/base/singleton";
import { runFlite } from "./flite";
import type { Audio, LocalVoice, SpeechEngine, Voice } from "./schemas";
import { splitForSpeech } from "./split";
import { joinWavs } from "./wav";

const VOICE_NAMES: Record<LocalVoice, string> = {
  slt: "Slt (female, American)",
  rms: "Rms (male, American)",
  awb: "Awb (male, Scottish)",
  kal16: "Kal (male, robotic)",
};

const MAX_TEXTS_WAITING = 16;
/** Texts take turns piece by piece, so a short one never waits for all of a long one. */
const PIECE_BYTES = 200;
/** Some text, such as digits or Chinese, takes far longer to say than its length suggests. */
const MAX_MINUTES = 15;
const BYTES_PER_MINUTE = 16_000 * 2 * 60;

export function isLocalVoice(voice: string): voice is LocalVoice {
  return Object.hasOwn(VOICE_NAMES, voice);
}

/** Flite reads only ASCII. Other scripts are romanized; emoji are named only if there is nothing else. */
export function toSpeakable(text: string): string | undefined {
  const spellings = [
    anyAscii(text.replace(/\p{Extended_Pictographic}|\p{Emoji_Modifier}/gu, " ")),
    anyAscii(text),
  ];
  return spellings
    .map((ascii) => ascii.replace(/[^!-~]+|[*_#`]+/g, " ").trim())
    .find((ascii) => /[a-z\d]/i.test(ascii));
}

const queue = singleton("speechQueue", () => ({ waiting: 0 }));

async function speak(text: string, voice: string, signal: AbortSignal): Promise<Audio> {
  const speakable = toSpeakable(text);
  if (!speakable) throw badRequest({ field: "text", message: "Has no letters or digits to speak" });
  if (queue().waiting >= MAX_TEXTS_WAITING) {
    throw new AppError("SERVICE_UNAVAILABLE", "The speech engine is busy. Try again shortly.");
  }
  queue().waiting += 1;
  try {
    const wavs: Uint8Array[] = [];
    let bytes = 0;
    for (const piece of splitForSpeech(speakable, PIECE_BYTES).filter((piece) => /[a-z\d]/i.test(piece))) {
      signal.throwIfAborted();
      const wav = await runFlite({ text: piece, voice });
      bytes += wav.length;
      if (bytes > MAX_MINUTES * BYTES_PER_MINUTE) {
        throw badRequest({ field: "text", message: `Must take at most ${MAX_MINUTES} minutes to speak` });
      }
      wavs.push(wav);
    }
    return { contentType: "audio/wav", bytes: joinWavs(wavs) };
  } finally {
    queue().waiting -= 1;
  }
}

export const localEngine: SpeechEngine = {
  defaultVoice: "slt",
  speak,
  listVoices: async () =>
    Object.entries(VOICE_NAMES).map(([id, name]): Voice => ({ id, name, provider: "local", language: "en" })),
};
