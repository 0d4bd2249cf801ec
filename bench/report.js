import { median } from "./rounds.js";

const calls = { right: 0, failed: new Map() };

export function format(value) {
  const digits = Math.abs(value) >= 100 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString("en", digits);
}

export function startTable(title) {
  calls.right = 0;
  calls.failed.clear();
  console.log(`\n### ${title}\n\n| Measure | Figure | Lowest to highest round |\n|---|---|---|`);
}

/** A figure that was taken once. */
export function printFact(measure, text) {
  console.log(`| ${measure} | ${text} | |`);
}

/** The median of the rounds, and their spread. */
export function printRounds(measure, rounds) {
  const spread = `${format(Math.min(...rounds))} to ${format(Math.max(...rounds))}`;
  console.log(`| ${measure} | ${format(median(rounds))} | ${spread} |`);
}

export function printEach(results, unit) {
  for (const [name, rounds] of Object.entries(results)) printRounds(`${name}, ${unit}`, rounds);
}

/** Divides within each round, so that the machine's drift between rounds cancels. */
export function printRatio(measure, rounds, baseline) {
  printRounds(
    `**${measure}**`,
    rounds.map((value, round) => value / baseline[round]),
  );
}

export function countRight(count = 1) {
  calls.right += count;
}

export function countFailed(what, count = 1) {
  if (count > 0) calls.failed.set(what, (calls.failed.get(what) ?? 0) + count);
}

export function printFailures() {
  const failed = [...calls.failed.values()].reduce((sum, count) => sum + count, 0);
  printFact("Failed calls", `${format(failed)} of ${format(failed + calls.right)}`);
  for (const [what, count] of calls.failed) printFact(`Failed: ${what}`, format(count));
}
