import { Ratelimit } from "@upstash/ratelimit";
import { Redis } from "@upstash/redis";
import { LRUCache } from "lru-cache";
import { SECOND } from "@/lib/base/time";
import type { Decision, Policy, SharedStore, Take } from "./policies";

export class UpstashStore implements SharedStore {
  private readonly redis: Redis;
  private readonly limiters = new LRUCache<string, Ratelimit>({ max: 1000 });

  constructor(url: string, token: string) {
    this.redis = new Redis({
      url,
      token,
      retry: false,
      enableTelemetry: false,
      signal: () => AbortSignal.timeout(2 * SECOND),
    });
  }

  takeAll(takes: Take[]): Promise<Decision[]> {
    return Promise.all(
      takes.map(async ({ policy, subject, count }) => {
        const { success, remaining, reset } = await this.limiterFor(policy).limit(subject, { rate: count });
        return { policy, allowed: success, remaining, resetAt: reset };
      }),
    );
  }

  ping(): Promise<unknown> {
    return this.redis.ping();
  }

  private limiterFor(policy: Policy): Ratelimit {
    const name = policy.name + (policy.size ?? "");
    let limiter = this.limiters.get(name);
    if (!limiter) {
      limiter = new Ratelimit({
        redis: this.redis,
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
