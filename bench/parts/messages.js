// A route that writes, ahead of Next.js and through it.
import { heapFlags } from "../../cli/heap-flags.js";
import { attempt } from "../calls.js";
import { secondsOf } from "../options.js";
import { format, printEach, printFact, printRatio } from "../report.js";
import { alternate } from "../rounds.js";
import { seedAccounts } from "../seed/accounts.js";
import { seedKeys } from "../seed/keys.js";
import { settle } from "../seed/tables.js";

const AT_ONCE = 32;
const ROUND_MS = secondsOf(3) * 1000;
/** A conversation holds 500 messages. */
const MOST_TURNS = 250;
const MESSAGE = {
  method: "POST",
  body: { content: "What can you tell me about your opening hours?" },
  isRight: (bytes) => bytes.includes('"sandbox":true'),
};

export async function measure(stage) {
  const app = await stage.startApp();
  const next = await stage.startNext(app, heapFlags());
  const keys = await seedKeys(app, await seedAccounts(app, AT_ONCE), { environment: "test" });
  await settle(app);

  let answered = 0;
  async function rateOf({ url }) {
    await stage.refillBuckets();
    async function open(key) {
      const { bytes } = await attempt(`${url}/v1/conversations`, key, { method: "POST", body: {} });
      return `${url}/v1/conversations/${JSON.parse(bytes).data.id}/messages`;
    }
    const conversations = await Promise.all(keys.map(open));
    const [before, start] = [answered, performance.now()];
    let full = false;
    async function talk(conversation, index) {
      for (let turn = 1; !full && performance.now() - start < ROUND_MS; turn++) {
        if ((await attempt(conversation, keys[index], MESSAGE)).ok) answered += 1;
        full ||= turn === MOST_TURNS;
      }
    }
    await Promise.all(conversations.map(talk));
    return ((answered - before) * 1000) / (performance.now() - start);
  }

  const servers = { "`avatarium start`": app, "Next.js's own handlers": next };
  await alternate(servers, 2, rateOf);
  const rates = await alternate(servers, 5, rateOf);
  printEach(rates, "messages/s");
  printRatio("A saved sandbox message, against the same through Next.js", ...Object.values(rates));
  const [{ saved }] = await app.sql("SELECT count(*)::int AS saved FROM messages WHERE role = 'assistant'");
  printFact("Replies saved, of those given", `${format(saved)} of ${format(answered)}`);
}
