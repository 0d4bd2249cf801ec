import pino, { type DestinationStream, type Logger } from "pino";
import { config } from "@/lib/base/config/config";
import { messageOf } from "@/lib/base/errors";
import { redact } from "@/lib/base/redact";
import { singleton } from "@/lib/base/singleton";

const MAX_UNWRITTEN_BYTES = 8 * 1024 * 1024;

/** A write for each line cost a tenth of a request. Not on Vercel, which may freeze the process before the timer. */
const GATHERED = { minLength: 8 * 1024, periodicFlush: 100 };

/** Only message and stack: libraries hang whole requests, keys included, on their errors. */
function describeError(error: unknown, depth = 0): object {
  const clean = (text: string): string => redact(text, config().secrets).slice(0, 2000);
  if (!(error instanceof Error)) return { message: clean(String(error)) };
  return {
    type: error.name,
    message: clean(messageOf(error)),
    ...(error.cause && depth < 3
      ? { cause: describeError(error.cause, depth + 1) }
      : { stack: clean(error.stack ?? "") }),
  };
}

let stamped = { at: 0, text: "" };

/** A busy server logs many lines in a millisecond, and formatting a date is a third of a line's cost. */
function timestamp(): string {
  const at = Date.now();
  if (at !== stamped.at) stamped = { at, text: `,"time":"${new Date(at).toISOString()}"` };
  return stamped.text;
}

/** In bytes, since with strings pino's stream measures all that it has gathered again for each line. */
function openOutput(): DestinationStream & { flush(done: () => void): void } {
  const stream = pino.destination({
    sync: false,
    contentMode: "buffer",
    maxLength: MAX_UNWRITTEN_BYTES,
    ...(!process.env.VERCEL && GATHERED),
  });
  // Its types know only strings.
  return { write: (line) => stream.write(Buffer.from(line) as never), flush: (done) => stream.flush(done) };
}

export const log = singleton<Logger>("log", () =>
  pino(
    {
      level: config().logLevel,
      base: undefined,
      timestamp: timestamp,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: (error) => describeError(error) },
    },
    openOutput(),
  ),
);
