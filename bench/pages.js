import { apiOf } from "../test/support/api.js";
import { attempt } from "./calls.js";
import { printEach, printRatio } from "./report.js";
import { alternate, median, timesOf } from "./rounds.js";

const ROUNDS = 7;
/** A sign-in's burst is 120 calls. */
const CALLS_PER_ROUND = 60;

export function signUp(app, claims) {
  return apiOf(app).signUp({ plan: "pro", ...claims });
}

/** Makes the API calls behind a page one after another, and gives their time. `text` must be in the last answer. */
export function pageOf(app, { credential }, paths, text = "") {
  async function open() {
    const answers = [];
    for (const path of paths) {
      const isRight = (bytes) => path !== paths.at(-1) || bytes.includes(text);
      answers.push(await attempt(app.url + path, credential, { isRight }));
    }
    return { ok: answers.every(({ ok }) => ok), ms: answers.reduce((sum, { ms }) => sum + ms, 0) };
  }
  return () => timesOf(Math.min(15, CALLS_PER_ROUND / paths.length), open);
}

/** Takes the same pages at two sizes, each under the size's name, the smaller first. */
export async function comparePages(stage, sizes) {
  const [small, large] = Object.keys(sizes);
  for (const page of Object.keys(sizes[small])) {
    const subjects = { [`${page}, ${small}`]: sizes[small][page], [`${page}, ${large}`]: sizes[large][page] };
    async function timeOf(openRepeatedly) {
      await stage.refillBuckets();
      return median(await openRepeatedly());
    }
    await alternate(subjects, 2, timeOf);
    const times = await alternate(subjects, ROUNDS, timeOf);
    printEach(times, "ms");
    printRatio(`${page}, ${large} against ${small}`, ...Object.values(times).toReversed());
  }
}
