// A short text, while another account asks for more speech than it may have.
import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { times } from "../../test/support/api.js";
import { send, speak } from "../calls.js";
import { countFailed, format, printEach, printFact, printRatio } from "../report.js";
import { alternate, median, timesOf, waitFor } from "../rounds.js";
import { seedAccounts } from "../seed/accounts.js";
import { seedKeys } from "../seed/keys.js";

const SHORT = "Hello, how can I help?";
const LONGEST = "The quick brown fox jumps over the lazy dog again. ".repeat(100).slice(0, 5000);
/** An account's share is twelve such texts. */
const GREEDY_CALLS = 16;

export async function measure(stage) {
  const app = await stage.startApp();
  const [key, greedyKey] = await seedKeys(app, await seedAccounts(app, 2), { environment: "test" });
  const timeShortTexts = async () => median(await timesOf(20, () => speak(app, key, SHORT), 20));
  let refusals = 0;

  async function askForMore(signal) {
    const options = { method: "POST", body: { text: LONGEST }, signal, onChunk() {} };
    while (!signal.aborted) {
      const { status } = await send(`${app.url}/v1/tts`, greedyKey, options);
      if (status === 200 || signal.aborted) continue;
      if (status === 429) refusals += 1;
      else countFailed(`the other account's POST /v1/tts gave ${status}`);
      await sleep(500);
    }
  }

  async function timeBesideFullShare() {
    const [hangUp, before] = [new AbortController(), refusals];
    setMaxListeners(0, hangUp.signal);
    const asking = times(GREEDY_CALLS, () => askForMore(hangUp.signal));
    try {
      if (!(await waitFor(() => refusals > before, 10)))
        throw new Error("The other account's share never filled.");
      return await timeShortTexts();
    } finally {
      hangUp.abort();
      await asking;
      // The pieces already being spoken run to their end.
      await sleep(1000);
    }
  }

  const subjects = { "On a quiet server": timeShortTexts, "Beside a full share": timeBesideFullShare };
  await alternate(subjects, 1, (time) => time());
  const results = await alternate(subjects, 5, (time) => time());
  const [quiet, busy] = Object.values(results);
  printEach(results, "ms");
  printRatio("A short `/v1/tts` while another account fills its share, against a quiet server", busy, quiet);
  printFact("Calls refused to the account that asked too much", format(refusals));
}
