import type { AppError } from "@/lib/base/errors";

/** A request, whichever server received it: Next.js or plain Node. */
export interface Incoming {
  method: string;
  url: string;
  params: Record<string, string>;
  /** The socket's peer, where the host lets us see it. */
  peer: string | undefined;
  /** Takes a lower-case name. */
  header(name: string): string | null;
  body(): AsyncIterable<Uint8Array> | null;
  /** Aborts when the caller hangs up. */
  signal(): AbortSignal;
  /** Keeps the process alive for work that goes on after the answer. */
  waitUntil(work: Promise<void>): void;
}

export type HeaderMap = Record<string, string>;

export interface Outgoing {
  status: number;
  headers: HeaderMap;
  body: string | Uint8Array | AsyncIterable<string> | null;
}

/** An answer that is not the JSON envelope: audio, CSV, events, another protocol's JSON. */
export class Content {
  constructor(
    readonly type: string,
    readonly body: string | Uint8Array | AsyncIterable<string>,
    /** For a stream, once it has ended: the error that it ended in. */
    readonly failure: () => AppError | undefined = () => undefined,
  ) {}
}

export function isStream(body: Outgoing["body"]): body is AsyncIterable<string> {
  return typeof body === "object" && body !== null && Symbol.asyncIterator in body;
}

export const JSON_TYPE = "application/json; charset=utf-8";

export function bareJson(value: unknown): Content {
  return new Content(JSON_TYPE, JSON.stringify(value));
}
