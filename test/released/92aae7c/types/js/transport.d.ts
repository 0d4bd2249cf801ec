import { type TokenSource } from "./credential.ts";
import type { CallOptions, Environment } from "./types.ts";
export interface ClientOptions {
  /** Your Avatarium server. Defaults to NEXT_PUBLIC_AVATARIUM_HOST, else in a browser to the page's origin. */
  host?: string;
  apiKey?: string;
  /** In place of a key: client tokens, or Firebase ID tokens. */
  getToken?: TokenSource;
  /** In place of a host and a key: where `createProxy` is mounted. */
  proxyUrl?: string;
  /** For Firebase ID tokens. A key's prefix decides its own. */
  environment?: Environment;
  /** Default 2. */
  maxRetries?: number;
  /** A longer Retry-After is thrown rather than waited for. Default 60. */
  maxRetryAfterSeconds?: number;
  fetch?: typeof fetch;
}
export interface Call extends CallOptions {
  method?: "GET" | "POST" | "PATCH" | "DELETE";
  query?: object;
  body?: object;
  /** The route honours Idempotency-Key, so it is safe to repeat when its answer was lost. */
  idempotent?: boolean;
}
/** Sends calls with their credential, and repeats those that are safe to repeat. */
export declare class Transport {
  private readonly options;
  private readonly base;
  private readonly tokens?;
  constructor(options: ClientOptions);
  /** `read` is part of the attempt, so an answer that breaks off while it is read is asked for again. */
  send<T>(path: string, call: Call, read: (response: Response) => Promise<T>): Promise<T>;
  private attempt;
}
