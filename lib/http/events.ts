import type { AppError } from "@/lib/base/errors";
import { SECOND } from "@/lib/base/time";
import { Content } from "./exchange";
import { failureBody, toFailure } from "./failure";

export interface ServerEvent {
  event: string;
  data: unknown;
}

const KEEP_ALIVE_MS = 10 * SECOND;

function encode({ event, data }: ServerEvent): string {
  return `event: ${event}\ndata: ${JSON.stringify(data)}\n\n`;
}

function unlessSilent<T>(work: Promise<T>, patienceMs: number): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => resolve(undefined), patienceMs);
    work.then(resolve, reject).then(() => clearTimeout(timer));
  });
}

/** A host may hold the headers until the first chunk, and a proxy closes a stream that stays silent. */
async function* keptAlive(events: AsyncIterable<ServerEvent>): AsyncGenerator<string> {
  const iterator = events[Symbol.asyncIterator]();
  let next = iterator.next();
  for (let patienceMs = 0; ; patienceMs = KEEP_ALIVE_MS) {
    const step = await unlessSilent(next, patienceMs);
    if (step?.done) return;
    yield step ? encode(step.value) : ": waiting\n\n";
    if (step) next = iterator.next();
  }
}

/** Server-sent events. The status has gone out by the time of a failure, so that is a last `error` event. */
export function eventStream(events: AsyncIterable<ServerEvent>, requestId: string): Content {
  let failure: AppError | undefined;
  async function* chunks(): AsyncGenerator<string> {
    try {
      yield* keptAlive(events);
    } catch (error) {
      failure = toFailure(error, requestId);
      const { retryAfter } = failure.context;
      // The protocol's own field, in place of a header that can no longer be sent.
      const retry = retryAfter ? `retry: ${retryAfter * SECOND}\n` : "";
      yield retry + encode({ event: "error", data: failureBody(failure) });
    }
  }
  return new Content("text/event-stream; charset=utf-8", chunks(), () => failure);
}
