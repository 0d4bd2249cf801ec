import { setTimeout as sleep } from "node:timers/promises";
import { roundsOf } from "./options.js";

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return (sorted[Math.floor(middle)] + sorted[Math.ceil(middle)]) / 2;
}

/** Each round measures every subject, forwards and backwards in turn, so that a slow spell falls on all alike. */
export async function alternate(subjects, rounds, measure) {
  const names = Object.keys(subjects);
  const results = Object.fromEntries(names.map((name) => [name, []]));
  for (let round = 0; round < roundsOf(rounds); round++) {
    for (const name of round % 2 ? names.toReversed() : names)
      results[name].push(await measure(subjects[name]));
  }
  return results;
}

/** The times of the calls that succeed, of `count` made one after another. */
export async function timesOf(count, call, pauseMs = 0) {
  const times = [];
  for (let index = 0; index < count; index++) {
    const { ok, ms } = await call(index);
    if (ok) times.push(ms);
    if (pauseMs) await sleep(pauseMs);
  }
  return times;
}

/** Gives the check's first truthy result, or its last if time runs out. */
export async function waitFor(check, seconds) {
  const deadline = Date.now() + seconds * 1000;
  for (;;) {
    const result = await check();
    if (result || Date.now() > deadline) return result;
    await sleep(100);
  }
}
