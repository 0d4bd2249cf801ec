import { log } from "@/lib/base/telemetry/log";
import { measureRedisFailover } from "@/lib/base/telemetry/metrics";
import { SECOND, withDeadline } from "@/lib/base/time";
import { MemoryStore } from "./memory-store";
import type { Decision, LimitStore, Policy } from "./policies";

const SHARED_DEADLINE_MS = 200;
const RETRY_MS = SECOND;

/** Counts in the shared store, and in process while that is down or slow. */
export class FailoverStore implements LimitStore {
  private readonly local = new MemoryStore();
  /** Set while the shared store is failing: when one request may next try it. */
  private retryAt?: number;

  constructor(private readonly shared: LimitStore) {}

  async take(policy: Policy, subject: string, count?: 1 | -1): Promise<Decision> {
    if (this.retryAt !== undefined) {
      if (Date.now() < this.retryAt) return this.local.take(policy, subject, count);
      this.retryAt = Date.now() + RETRY_MS;
    }
    try {
      const taking = Promise.resolve(this.shared.take(policy, subject, count));
      const decision = await withDeadline(taking, SHARED_DEADLINE_MS, "Redis");
      if (this.retryAt !== undefined) log().warn("Redis is back; rate limits are shared again");
      this.retryAt = undefined;
      measureRedisFailover(false);
      // So that an outage carries on from here instead of handing everyone a full bucket.
      this.local.adopt(subject, decision);
      return decision;
    } catch (error) {
      measureRedisFailover(true);
      if (this.retryAt === undefined)
        log().warn({ err: error }, "Redis failed; rate limits go on in process");
      this.retryAt = Date.now() + RETRY_MS;
      return this.local.take(policy, subject, count);
    }
  }
}
