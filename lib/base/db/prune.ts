import { idFloor } from "@/lib/base/ids";
import { singleton } from "@/lib/base/singleton";
import { log } from "@/lib/base/telemetry/log";
import { DAY, fromNow, MINUTE, SECOND } from "@/lib/base/time";
import { bulkPool } from "./pool";

export const REQUEST_LOG_DAYS = 7;
const ROWS_PER_PASS = 20_000;

const EXPIRED: { table: string; column: string; before: () => string | Date }[] = [
  { table: "request_logs", column: "id", before: () => idFloor("req", fromNow(-REQUEST_LOG_DAYS * DAY)) },
  { table: "usage_counts", column: "hour", before: () => fromNow(-31 * DAY) },
  { table: "usage_batches", column: "id", before: () => idFloor("batch", fromNow(-DAY)) },
  // Kept a day past their time, so that they are still reported as expired rather than unknown.
  { table: "client_tokens", column: "expires_at", before: () => fromNow(-DAY) },
  { table: "idempotent_calls", column: "expires_at", before: () => new Date() },
];

/** Deletes a bounded number of old rows, and says whether more may remain. */
async function prunePass(): Promise<boolean> {
  let more = false;
  for (const { table, column, before } of EXPIRED) {
    const { rowCount } = await bulkPool().query(
      `DELETE FROM ${table} WHERE ctid = any(array(
         SELECT ctid FROM ${table} WHERE ${column} < $1 LIMIT ${ROWS_PER_PASS} FOR UPDATE SKIP LOCKED))`,
      [before()],
    );
    more ||= rowCount === ROWS_PER_PASS;
  }
  return more;
}

const schedule = singleton("pruneSchedule", () => ({ dueAt: 0 }));

/** Traffic drives pruning, so it needs no cron job and works where idle processes are frozen. */
export function pruneIfDue(): Promise<void> | undefined {
  if (Date.now() < schedule().dueAt) return undefined;
  schedule().dueAt = Date.now() + 5 * MINUTE;
  return prunePass().then(
    (more) => {
      if (more) schedule().dueAt = Date.now() + SECOND;
    },
    (error) => log().warn({ err: error }, "Pruning failed"),
  );
}
