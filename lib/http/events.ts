import type { AppError } from "@/lib/base/errors";
import { Content } from "./exchange";
import { failureBody, toFailure } from "./failure";

export interface ServerEvent {
  event: string;
  data: unknown;
}

function encode({ event, data }: ServerEvent): string {
  return `event: ${event}\ndata: ${JSON.stringify(data)}\n\n`;
}

/** Server-sent events. The status has gone out by the time of a failure, so that is a last `error` event. */
export function eventStream(events: AsyncIterable<ServerEvent>, requestId: string): Content {
  let failure: AppError | undefined;
  async function* chunks(): AsyncGenerator<string> {
    try {
      for await (const event of events) yield encode(event);
    } catch (error) {
      failure = toFailure(error, requestId);
      yield encode({ event: "error", data: failureBody(failure) });
    }
  }
  return new Content("text/event-stream; charset=utf-8", chunks(), () => failure);
}
