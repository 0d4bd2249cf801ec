import { Ratelimit } from "@upstash/ratelimit";
import type { Decision, LimitStore, Policy } from "./policies";

/** All that Upstash's token bucket asks of a Redis client, and a way to check on it. */
export interface ScriptClient {
  evalsha(hash: string, keys: string[], args: unknown[]): Promise<unknown>;
  eval(script: string, keys: string[], args: unknown[]): Promise<unknown>;
  ping(): Promise<unknown>;
}

export class RedisStore implements LimitStore {
  private readonly limiters = new Map<string, Ratelimit>();

  constructor(readonly client: ScriptClient) {}

  async take(policy: Policy, subject: string): Promise<Decision> {
    const { success, remaining, reset } = await this.limiterFor(policy).limit(subject);
    return { policy, allowed: success, remaining, resetAt: reset };
  }

  private limiterFor(policy: Policy): Ratelimit {
    let limiter = this.limiters.get(policy.name);
    if (!limiter) {
      limiter = new Ratelimit({
        redis: this.client as unknown as ConstructorParameters<typeof Ratelimit>[0]["redis"],
        limiter: Ratelimit.tokenBucket(policy.refill, `${policy.intervalMs} ms`, policy.burst),
        prefix: `avatarium:${policy.name}`,
        // The library's timeout lets the request through, and its cache grows without bound.
        timeout: 0,
        ephemeralCache: false,
      });
      this.limiters.set(policy.name, limiter);
    }
    return limiter;
  }
}
