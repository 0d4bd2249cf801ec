import { PassThrough } from "node:stream";
import { type ErrorCode, isAppError, unavailable } from "@/lib/base/errors";
import { log } from "@/lib/base/telemetry/log";
import { MAX_SPOKEN_CHARACTERS } from "@/lib/talk/speech/schemas";
import { SentenceCutter } from "./sentences";
import type { Speaker } from "./speaker";
import { wordsOf, wordsOfReply } from "./words";

export interface SpokenPiece {
  index: number;
  text: string;
  url: string;
}

/** A brisk voice, so that the next piece is early rather than late. */
const PLAY_MS_PER_CHARACTER = 50;

/** A model that stops this long after a full stop has most likely ended its sentence. */
const PAUSE_MS = 150;

const WORD = /[\p{L}\p{N}]/u;

/** One reply's speech, for the price of one call. It never fails: it ends early, and `error` says why. */
export class Narration {
  error?: { code: ErrorCode; message: string };

  private readonly cutter = new SentenceCutter();
  private readonly texts = new PassThrough({ objectMode: true });
  private readonly cancelled = new AbortController();
  private room = MAX_SPOKEN_CHARACTERS;
  private cancelledByCaller = false;
  private pause?: NodeJS.Timeout;

  constructor(
    private readonly speaker: Speaker,
    private readonly callerLeft: AbortSignal,
  ) {}

  /** Takes the next of a reply that is to be spoken sentence by sentence. */
  add(delta: string): void {
    for (const sentence of this.cutter.add(delta)) this.enqueue(sentence);
    clearTimeout(this.pause);
    this.pause = setTimeout(() => this.enqueue(this.cutter.settle() ?? ""), PAUSE_MS);
  }

  finish(): void {
    this.enqueue(this.cutter.rest());
    this.close();
  }

  /** The reply came to nothing. */
  cancel(byCaller: boolean): void {
    this.cancelledByCaller = byCaller;
    this.cancelled.abort();
    this.close();
  }

  /** Speaks a finished reply in one piece. One such as "..." has nothing to say, and that is no error. */
  async whole(reply: string): Promise<string | undefined> {
    const words = wordsOfReply(reply);
    if (WORD.test(words) || /\p{Extended_Pictographic}/u.test(words)) this.write(words);
    this.close();
    let url: string | undefined;
    for await (const piece of this.pieces()) url = piece.url;
    return url;
  }

  /** One at a time, which keeps them in order and is gentle on a hosted voice. */
  async *pieces(): AsyncGenerator<SpokenPiece> {
    const signal = AbortSignal.any([this.callerLeft, this.cancelled.signal]);
    let refund: (() => Promise<void>) | undefined;
    let index = 0;
    let playsUntil: number | undefined;
    try {
      for await (const text of this.texts.iterator({ destroyOnReturn: false })) {
        refund ??= await this.speaker.charge();
        const { contentType, bytes } = await this.speaker.speak(text, signal, playsUntil);
        this.cancelled.signal.throwIfAborted();
        playsUntil = Math.max(playsUntil ?? 0, Date.now()) + text.length * PLAY_MS_PER_CHARACTER;
        yield { index: index++, text, url: `data:${contentType};base64,${bytes.toString("base64")}` };
      }
      this.cancelled.signal.throwIfAborted();
    } catch (error) {
      // Leaving just before the last piece must not make the others free.
      if (index === 0 || !(this.callerLeft.aborted || this.cancelledByCaller)) await refund?.();
      const { code, message, cause } = isAppError(error) ? error : unavailable("Speech", error);
      if (cause && !signal.aborted) log().error({ code, err: cause }, message);
      this.error = { code, message };
    }
  }

  private close(): void {
    clearTimeout(this.pause);
    this.texts.end();
  }

  private enqueue(sentence: string): void {
    const words = this.room > 0 && !this.error ? wordsOf(sentence) : "";
    if (WORD.test(words)) this.write(words);
  }

  private write(words: string): void {
    const characters = [...words];
    this.texts.write(characters.slice(0, this.room).join(""));
    this.room -= characters.length;
  }
}
