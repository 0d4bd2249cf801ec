import { expect } from "vitest";

/** For what is written a moment after the answer. Slow enough to stay within a sign-in's rate limit. */
export function dataOf(who, path) {
  return expect.poll(async () => (await who.get(path)).data, { interval: 500 });
}
