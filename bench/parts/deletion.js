// One account's calls, while a very large other is deleted.
import { attempt } from "../calls.js";
import { roundsOf, rowsOf } from "../options.js";
import { signUp } from "../pages.js";
import { format, printFact, printRatio, printRounds } from "../report.js";
import { median, timesOf, waitFor } from "../rounds.js";
import { seedConversations } from "../seed/history.js";
import { settle } from "../seed/tables.js";

const CONVERSATIONS = rowsOf(1_000_000);
const ROUNDS = roundsOf(7);

export async function measure(stage) {
  const app = await stage.startApp();
  const [leaver, neighbour] = [await signUp(app), await signUp(app)];
  const { credential } = await neighbour.newKey();
  await seedConversations(app, leaver.accountId, CONVERSATIONS);
  await settle(app);

  const create = () => attempt(`${app.url}/v1/conversations`, credential, { method: "POST", body: {} });
  async function timeRounds(count) {
    const rounds = [];
    while (rounds.length < count) {
      await stage.refillBuckets();
      // Paced, so that the calls fall on the deletion's batches and its rests alike.
      rounds.push(await timesOf(100, create, 10));
    }
    return rounds;
  }
  const rowsLeft = async () =>
    (await app.sql("SELECT count(*)::int FROM conversations WHERE account_id = $1", [leaver.accountId]))[0]
      .count;

  // A deletion cannot be paused, so the quiet rounds come first instead of in turn.
  await timeRounds(2);
  const quiet = await timeRounds(ROUNDS);
  const deleted = await attempt(`${app.url}/v1/accounts/${leaver.accountId}`, leaver.credential, {
    method: "DELETE",
  });
  if (!(await waitFor(async () => (await rowsLeft()) < CONVERSATIONS, 30)))
    throw new Error("The deletion never began.");
  const start = performance.now();
  const busy = await timeRounds(ROUNDS);
  const [seconds, left] = [(performance.now() - start) / 1000, await rowsLeft()];

  printRounds("On a quiet server, ms", quiet.map(median));
  printRounds("During the deletion, ms", busy.map(median));
  printRatio(
    `Creating a conversation while an account with ${format(CONVERSATIONS)} is deleted, against a quiet server`,
    busy.map(median),
    quiet.map(median),
  );
  printFact(
    "The slowest call, quiet and during, ms",
    [quiet, busy].map((all) => format(Math.max(...all.flat()))).join(" and "),
  );
  printFact("The answer to the `DELETE`, ms", format(deleted.ms));
  printFact(
    "Conversations gone when the rounds ended",
    `${format(CONVERSATIONS - left)}, in ${format(seconds)} s`,
  );
}
