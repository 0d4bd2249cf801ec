import { Redis } from "ioredis";
import { SECOND } from "@/lib/base/time";
import type { Decision, SharedStore, Take } from "./policies";

const GIVE_UP_MS = 2 * SECOND;

// Upstash's buckets, but many in one call: its library makes a command of each, which costs more than the take.
// The arguments are the time, and a JSON list with [burst, interval, refill, count] for each key.
const TAKE_ALL = `
  local now, left = tonumber(ARGV[1]), {}
  for index, take in ipairs(cjson.decode(ARGV[2])) do
    local key, burst, interval, refill, count = KEYS[index], unpack(take)
    local stored = redis.call("HMGET", key, "refilledAt", "tokens")
    local since, tokens = tonumber(stored[1]) or now, tonumber(stored[2]) or burst
    local refills = math.max(0, math.floor((now - since) / interval))
    since, tokens = since + refills * interval, math.min(burst, tokens + refills * refill) - count
    if tokens >= 0 then
      redis.call("HSET", key, "refilledAt", since, "tokens", tokens)
      redis.call("PEXPIRE", key, math.ceil((burst - tokens) / refill) * interval)
    end
    left[index] = {tokens, since + interval}
  end
  return cjson.encode(left)`;

type WithScript = Redis & {
  takeAll(keyCount: number, ...args: (string | number | string[])[]): Promise<string>;
};

export class RedisStore implements SharedStore {
  private readonly redis: WithScript;
  private connectionError?: unknown;
  /** A sharded service lets a script have only one key. */
  private sharded = false;

  constructor(url: string) {
    this.redis = new Redis(url, {
      scripts: { takeAll: { lua: TAKE_ALL } },
      // A request that cannot be counted now is counted in process, so it must not be sent later.
      maxRetriesPerRequest: 0,
      autoResendUnfulfilledCommands: false,
      connectTimeout: GIVE_UP_MS,
      socketTimeout: GIVE_UP_MS,
      retryStrategy: () => 250,
    }) as WithScript;
    this.redis.on("error", (error) => {
      this.connectionError = error;
    });
  }

  async takeAll(takes: Take[]): Promise<Decision[]> {
    if (this.sharded) return (await Promise.all(takes.map((take) => this.run([take])))).flat();
    try {
      return await this.run(takes);
    } catch (error) {
      if (!String(error).includes("CROSSSLOT")) throw error;
      this.sharded = true;
      return this.takeAll(takes);
    }
  }

  ping(): Promise<unknown> {
    return this.redis.ping().catch((error) => Promise.reject(this.connectionError ?? error));
  }

  private async run(takes: Take[]): Promise<Decision[]> {
    const keys = takes.map(({ policy, subject }) => `avatarium:${policy.name}:${subject}`);
    const sizes = takes.map(({ policy, count }) => [policy.burst, policy.intervalMs, policy.refill, count]);
    const left: number[][] = JSON.parse(
      await this.redis.takeAll(keys.length, keys, Date.now(), JSON.stringify(sizes)),
    );
    return takes.map(({ policy }, index) => {
      const [tokens = -1, resetAt = 0] = left[index] ?? [];
      return { policy, allowed: tokens >= 0, remaining: Math.max(0, tokens), resetAt };
    });
  }
}
