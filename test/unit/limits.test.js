import { randomUUID } from "node:crypto";
import fc from "fast-check";
import { afterAll, afterEach, beforeEach, describe, expect, test, vi } from "vitest";
import { FailoverStore } from "@/lib/records/limits/failover-store";
import { MemoryStore } from "@/lib/records/limits/memory-store";
import { secondsUntilReset } from "@/lib/records/limits/meter";
import { POLICIES } from "@/lib/records/limits/policies";
import { connectRedis } from "@/lib/records/limits/redis-clients";
import { RedisStore } from "@/lib/records/limits/redis-store";
import { times } from "../support/api.js";
import { removeScratchFolders } from "../support/processes.js";
import { startRedis, startUpstashBridge } from "../support/services.js";

const redis = await startRedis();
const bridge = await startUpstashBridge(redis.url);
const stores = {
  "in process": new MemoryStore(),
  "plain Redis": new RedisStore(connectRedis({ kind: "redis", url: redis.url })),
  "Upstash REST": new RedisStore(connectRedis({ kind: "upstash", ...bridge })),
};

afterAll(() =>
  bridge
    .stop()
    .then(() => redis.stop())
    .then(removeScratchFolders),
);
beforeEach(() => vi.useFakeTimers({ toFake: ["Date"] }));
afterEach(() => vi.useRealTimers());

const skip = (milliseconds) => vi.setSystemTime(Date.now() + milliseconds);
const countAllowed = async (count, take) =>
  (await times(count, take)).filter(({ allowed }) => allowed).length;

describe.each(Object.entries(stores))("%s", (_name, store) => {
  function bucket(policy) {
    const subject = randomUUID();
    return () => store.take(policy, subject);
  }

  test.each([
    ["free", 20],
    ["pro", 600],
    ["jwt", 120],
    ["anonymous", 10],
    ["password", 5],
    ["login", 10],
    ["signup", 3],
  ])("%s lets %i through at once", async (name, burst) => {
    const take = bucket(POLICIES[name]);
    expect(await countAllowed(burst + 15, take)).toBe(burst);
  });

  test("a Free key refills one token every 6 s, up to its burst", async () => {
    const take = bucket(POLICIES.free);
    await times(20, take);
    skip(5999);
    expect(await countAllowed(2, take)).toBe(0);
    skip(1);
    expect(await countAllowed(2, take)).toBe(1);
    skip(3_600_000);
    expect(await countAllowed(30, take)).toBe(20);
  });

  test("a call every 7 s for 10 minutes is never limited", async () => {
    const take = bucket(POLICIES.free);
    for (let elapsed = 0; elapsed < 600; elapsed += 7) {
      expect((await take()).allowed).toBe(true);
      skip(7000);
    }
  });

  test("waiting Retry-After always works", () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom("anonymous", "password", "signup"),
        fc.array(fc.nat(4000), { minLength: 25, maxLength: 30 }),
        async (name, gaps) => {
          const take = bucket(POLICIES[name]);
          for (const gap of gaps) {
            skip(gap);
            const decision = await take();
            if (decision.allowed) continue;
            skip(secondsUntilReset(decision) * 1000);
            expect((await take()).allowed).toBe(true);
          }
        },
      ),
      { numRuns: 10 },
    ));
});

test("the in-process store decides as Redis does", () =>
  fc.assert(
    fc.asyncProperty(fc.array(fc.nat(3000), { minLength: 40, maxLength: 60 }), async (gaps) => {
      const subject = randomUUID();
      for (const gap of gaps) {
        expect(stores["in process"].take(POLICIES.anonymous, subject)).toEqual(
          await stores["plain Redis"].take(POLICIES.anonymous, subject),
        );
        skip(gap);
      }
    }),
    { numRuns: 20 },
  ));

test("a flood of addresses does not evict a key's bucket", async () => {
  const store = new MemoryStore(100);
  await times(20, () => store.take(POLICIES.free, "key"));
  await times(1000, (index) => store.take(POLICIES.anonymous, `address ${index}`));
  expect(store.take(POLICIES.free, "key").allowed).toBe(false);
});

test("when Redis hangs, counting goes on from where it was, and then returns to Redis", async () => {
  const store = new FailoverStore(stores["plain Redis"]);
  const subject = randomUUID();
  for (let call = 0; call < 15; call++) await store.take(POLICIES.free, subject);
  redis.hang();
  const during = await countAllowed(10, () => store.take(POLICIES.free, subject)).finally(redis.resume);
  expect(during).toBe(5);

  skip(1000);
  const later = randomUUID();
  await store.take(POLICIES.free, later);
  expect((await stores["plain Redis"].take(POLICIES.free, later)).remaining).toBe(18);
});
