// Whether a day of stored answers slows the next call.
import { randomUUID } from "node:crypto";
import { speak } from "../calls.js";
import { rowsOf } from "../options.js";
import { signUp } from "../pages.js";
import { format, printEach, printRatio } from "../report.js";
import { alternate, median, timesOf } from "../rounds.js";
import { settle, timeline } from "../seed/tables.js";

const EARLIER = rowsOf(400_000);
/** The newest calls keep their audio, and fill the account's 128 MiB. */
const [KEPT, KEPT_BYTES] = [1310, 100 * 1024];
/** Its audio is large enough to need room made for it. */
const TEXT = "Thank you for calling. How can I help you today?";

async function seedCalls({ sql }, accountId, keyId) {
  const { id, time, rows } = timeline(EARLIER, 0.5);
  await sql(
    `INSERT INTO idempotent_calls (account_id, key_hash, request_hash, request_id, finished, content_type, body, holder, expires_at)
     SELECT $1, hash, hash, ${id("req")}, true, 'audio/wav', CASE WHEN kept THEN $3::bytea END, CASE WHEN kept THEN $2 END,
            ${time} + interval '24 hours'
     FROM ${rows}, LATERAL (SELECT encode(sha256(n::text::bytea), 'hex') AS hash, n >= ${EARLIER - KEPT} AS kept) call`,
    [accountId, keyId, Buffer.alloc(KEPT_BYTES)],
  );
}

async function callerOn(app, { hasHistory }) {
  const owner = await signUp(app);
  const key = await owner.newKey();
  if (hasHistory) await seedCalls(app, owner.accountId, key.id);
  await settle(app);
  return () => speak(app, key.credential, TEXT, { "idempotency-key": randomUUID() });
}

export async function measure(stage) {
  const callers = {
    "With no earlier calls": await callerOn(await stage.startApp(), { hasHistory: false }),
    [`After ${format(EARLIER)} calls`]: await callerOn(await stage.startApp(), { hasHistory: true }),
  };
  const timeOf = async (call) => median(await timesOf(10, call));
  await alternate(callers, 1, timeOf);
  const times = await alternate(callers, 7, timeOf);
  const [none, many] = Object.values(times);
  printEach(times, "ms");
  printRatio(
    `\`/v1/tts\` with an \`Idempotency-Key\` after ${format(EARLIER)} such calls, against none`,
    many,
    none,
  );
}
