import pino, { type Logger } from "pino";
import { config } from "@/lib/base/config/config";
import { messageOf } from "@/lib/base/errors";
import { redact } from "@/lib/base/redact";
import { singleton } from "@/lib/base/singleton";

const MAX_UNWRITTEN_BYTES = 8 * 1024 * 1024;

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

export const log = singleton<Logger>("log", () =>
  pino(
    {
      level: config().logLevel,
      base: undefined,
      timestamp: pino.stdTimeFunctions.isoTime,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: (error) => describeError(error) },
    },
    pino.destination({ sync: false, maxLength: MAX_UNWRITTEN_BYTES }),
  ),
);
