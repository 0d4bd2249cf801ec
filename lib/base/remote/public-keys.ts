import { unavailable } from "@/lib/base/errors";
import { log } from "@/lib/base/telemetry/log";
import { HOUR, SECOND } from "@/lib/base/time";

interface KeySource<Key> {
  name: string;
  url: string;
  /** Turns the server's JSON into keys by id. */
  parse: (json: unknown) => Map<string, Key>;
  /** The least time between fetches that an unknown id causes. */
  unknownIdCooldownMs: number;
  /** The least time between a failed fetch and the next. */
  retryMs: number;
}

const FRESH_MS = HOUR;
/** How long the last good keys serve while their server is down. */
const USABLE_MS = 6 * HOUR;
const FETCH_TIMEOUT_MS = 3 * SECOND;

/** Another service's public keys, kept so that neither a flood nor an outage reaches through. */
export class RemoteKeys<Key> {
  private keys = new Map<string, Key>();
  private fetchedAt = Number.NEGATIVE_INFINITY;
  private soughtUnknownAt = Number.NEGATIVE_INFINITY;
  private failure?: { at: number; error: unknown };
  private fetching?: Promise<void>;

  constructor(private readonly source: KeySource<Key>) {}

  /** Undefined means that the server has no such key. If we cannot tell, this throws. */
  async find(id: string): Promise<Key | undefined> {
    const age = Date.now() - this.fetchedAt;
    if (age >= USABLE_MS) {
      await this.ensureUsable();
    } else if (this.keys.has(id)) {
      if (age >= FRESH_MS) void this.refresh();
    } else {
      await this.seekUnknown();
      if (this.failure) throw unavailable(this.source.name, this.failure.error);
    }
    return this.keys.get(id);
  }

  async ensureUsable(): Promise<void> {
    const isUsable = (): boolean => Date.now() - this.fetchedAt < USABLE_MS;
    if (!isUsable()) await this.refresh();
    if (!isUsable()) throw unavailable(this.source.name, this.failure?.error);
  }

  private seekUnknown(): Promise<void> | undefined {
    if (Date.now() - this.soughtUnknownAt < this.source.unknownIdCooldownMs) return this.fetching;
    this.soughtUnknownAt = Date.now();
    return this.refresh();
  }

  private refresh(): Promise<void> | undefined {
    if (this.failure && Date.now() - this.failure.at < this.source.retryMs) return undefined;
    this.fetching ??= this.fetchKeys().finally(() => {
      this.fetching = undefined;
    });
    return this.fetching;
  }

  private async fetchKeys(): Promise<void> {
    try {
      const response = await fetch(this.source.url, {
        cache: "no-store",
        signal: AbortSignal.timeout(FETCH_TIMEOUT_MS),
      });
      if (!response.ok) throw new Error(`${this.source.url} answered ${response.status}`);
      const keys = this.source.parse(await response.json());
      if (keys.size === 0) throw new Error(`${this.source.url} listed no keys`);
      this.keys = keys;
      this.fetchedAt = Date.now();
      this.failure = undefined;
    } catch (error) {
      this.failure = { at: Date.now(), error };
      log().warn({ err: error }, `${this.source.name} could not be reached`);
    }
  }
}
