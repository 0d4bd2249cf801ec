import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { sharedLookup } from "@/lib/base/db/shared-lookup";

let queries, find;
beforeEach(() => {
  vi.useFakeTimers();
  queries = [];
  const lookUp = sharedLookup((keys) => new Promise((answer, fail) => queries.push({ keys, answer, fail })));
  find = (key) => lookUp(key).catch((error) => error.code);
});
afterEach(() => vi.useRealTimers());

test("a stuck query does not hold up the next, which tries its keys again", async () => {
  const stuck = find("a");
  await vi.advanceTimersByTimeAsync(1);
  const next = find("b");
  await vi.advanceTimersByTimeAsync(2500);
  for (const { keys, answer } of queries.slice(1)) answer(new Map(keys.map((key) => [key, "active"])));
  expect([await stuck, await next, queries.length]).toEqual(["active", "active", 2]);
});

test("a late answer to the first try is still taken", async () => {
  const slow = find("a");
  await vi.advanceTimersByTimeAsync(3000);
  queries[0].answer(new Map([["a", "active"]]));
  expect(await slow).toBe("active");
});

test("a look-up is tried twice, and no more", async () => {
  const failing = find("a");
  for (const index of [0, 1]) {
    await vi.advanceTimersByTimeAsync(5);
    queries[index].fail(new Error("down"));
  }
  await vi.advanceTimersByTimeAsync(10_000);
  expect([await failing, queries.length]).toEqual(["SERVICE_UNAVAILABLE", 2]);
});

test("whenever a look-up arrives, an outage is reported within 5 s", async () => {
  const outcomes = [];
  for (let index = 0; index < 100; index++) {
    const arrivedAt = Date.now();
    find("a").then((code) => outcomes.push([code, Date.now() - arrivedAt < 5000]));
    await vi.advanceTimersByTimeAsync(130);
  }
  await vi.advanceTimersByTimeAsync(5000);
  expect(outcomes).toEqual(Array(100).fill(["SERVICE_UNAVAILABLE", true]));
});
