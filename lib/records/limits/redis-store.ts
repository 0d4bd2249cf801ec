import { Ratelimit } from "@upstash/ratelimit";
import { LRUCache } from "lru-cache";
import type { Decision, LimitStore, Policy } from "./policies";

/** All that Upstash's token bucket asks of a Redis client, and a way to check on it. */
export interface ScriptClient {
  evalsha(hash: string, keys: string[], args: unknown[]): Promise<unknown>;
  eval(script: string, keys: string[], args: unknown[]): Promise<unknown>;
  ping(): Promise<unknown>;
}

export class RedisStore implements LimitStore {
  private readonly limiters = new LRUCache<string, Ratelimit>({ max: 1000 });

  constructor(readonly client: ScriptClient) {}

  async take(policy: Policy, subject: string, rate = 1): Promise<Decision> {
    const { success, remaining, reset } = await this.limiterFor(policy).limit(subject, { rate });
    return { policy, allowed: success, remaining, resetAt: reset };
  }

  private limiterFor(policy: Policy): Ratelimit {
    const name = policy.name + (policy.size ?? "");
    let limiter = this.limiters.get(name);
    if (!limiter) {
      limiter = new Ratelimit({
        redis: this.client as unknown as ConstructorParameters<typeof Ratelimit>[0]["redis"],
        limiter: Ratelimit.tokenBucket(policy.refill, `${policy.intervalMs} ms`, policy.burst),
        prefix: `avatarium:${policy.name}`,
        // The library's timeout lets the request through, and its cache grows without bound.
        timeout: 0,
        ephemeralCache: false,
      });
      this.limiters.set(name, limiter);
    }
    return limiter;
  }
}
