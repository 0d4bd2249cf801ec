import { config } from "@/lib/base/config/config";
import { AppError } from "@/lib/base/errors";
import { singleton } from "@/lib/base/singleton";
import { FailoverStore } from "./failover-store";
import { MemoryStore } from "./memory-store";
import type { Decision, LimitStore, Policy } from "./policies";
import { connectRedis } from "./redis-clients";
import { RedisStore } from "./redis-store";

export const redis = singleton("redis", () => connectRedis(config().limitStore));

const store = singleton<LimitStore>("limitStore", () => {
  const client = redis();
  return client ? new FailoverStore(new RedisStore(client)) : new MemoryStore();
});

export function secondsUntilReset({ resetAt }: Decision): number {
  return Math.max(1, Math.ceil((resetAt - Date.now()) / 1000));
}

/** Charges one request to its buckets, and remembers which of them to report. */
export class Meter {
  /** The bucket that refused the request, or else the one with the fewest tokens left. */
  tightest?: Decision;

  async charge(policy: Policy, subject: string): Promise<void> {
    this.consider(await this.take(policy, subject));
  }

  consider(decision: Decision): void {
    if (!this.tightest || decision.remaining < this.tightest.remaining) this.tightest = decision;
  }

  async giveBack(policy: Policy, subject: string): Promise<void> {
    await store().take(policy, subject, -1);
  }

  /** For a one-off step, whose bucket says nothing about the caller's next request unless it refuses. */
  async take(policy: Policy, subject: string): Promise<Decision> {
    const decision = await store().take(policy, policy.size ? `${subject}:${policy.size}` : subject);
    if (decision.allowed) return decision;
    this.tightest = decision;
    throw new AppError("RATE_LIMITED", `Too many requests. Try again in ${secondsUntilReset(decision)} s.`);
  }
}
