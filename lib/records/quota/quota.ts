import type { AccountCaller } from "@/lib/base/caller";
import { config } from "@/lib/base/config/config";
import { db } from "@/lib/base/db/client";
import { type Connection, query } from "@/lib/base/db/connection";
import { requestPool } from "@/lib/base/db/pool";
import { inTransaction } from "@/lib/base/db/rows";
import { inDatabaseTurn } from "@/lib/base/db/turns";
import { AppError } from "@/lib/base/errors";
import type { Plan } from "@/lib/base/fields";
import { log } from "@/lib/base/telemetry/log";
import { monthOf } from "@/lib/base/time";
import { raiseAlerts, type Tally } from "./alerts";
import { type Budget, budgetsOf, SPENT } from "./budgets";

export async function readQuota(
  accountId: string,
  plan: Plan,
): Promise<{ used: number; limit: number; resetsAt: Date }> {
  const month = monthOf(new Date());
  const usage = await db().quotaUsage.findUnique({ where: { accountId_month: { accountId, month } } });
  const resetsAt = new Date(month);
  resetsAt.setUTCMonth(resetsAt.getUTCMonth() + 1);
  return { used: usage?.used ?? 0, limit: config().quota[plan], resetsAt };
}

// The quota's row is locked first, which puts all of an account's charges in some order.
const CHARGE = `
  WITH quota AS (
    INSERT INTO quota_usage AS q (account_id, month, used) VALUES ($1, $2, $3)
    ON CONFLICT (account_id, month) DO UPDATE SET used = q.used + $3 RETURNING account_id AS subject, used
  ), budgets AS (
    INSERT INTO budget_usage AS b (account_id, subject, period, used)
    SELECT $1, charged.*, $3 FROM quota, unnest($4::text[], $5::text[]) charged
    ON CONFLICT (account_id, subject, period) DO UPDATE SET used = b.used + $3 RETURNING subject, used
  )
  TABLE quota UNION ALL TABLE budgets`;

async function charge(
  connection: Connection,
  budgets: [Budget, ...Budget[]],
  calls: number,
): Promise<Tally[]> {
  const [quota, ...others] = budgets;
  const rows = await query<{ subject: string; used: number }>(connection, CHARGE, [
    quota.subject,
    quota.period,
    calls,
    others.map(({ subject }) => subject),
    others.map(({ period }) => period),
  ]);
  return budgets.map((budget) => ({
    ...budget,
    used: rows.find(({ subject }) => subject === budget.subject)?.used ?? 0,
  }));
}

/** Gives back reserved calls that came to nothing. Never rejects: the failure at hand matters more. */
export type Refund = (calls: number) => Promise<void>;

/** Charges the quota and every budget, or none of them, before the provider is called. */
export async function reserveQuota(caller: AccountCaller, calls: number): Promise<Refund> {
  if (calls === 0) return async () => {};
  const budgets = budgetsOf(caller, new Date());
  const month = budgets[0].period;
  const spent = await inDatabaseTurn(caller.accountId, () =>
    inTransaction(async (tx) => {
      let tallies = await charge(tx, budgets, calls);
      const passed = tallies.find(({ used, limit }) => limit !== null && used > limit);
      // Undone rather than rolled back, since a limit that was lowered has its alert still to raise.
      if (passed) tallies = await charge(tx, budgets, -calls);
      await raiseAlerts(tx, caller, month, tallies);
      return passed;
    }),
  );
  if (spent) throw new AppError("QUOTA_EXCEEDED", SPENT[spent.kind](spent.limit));

  caller.paidCalls += calls;
  return async (unused) => {
    if (unused === 0) return;
    caller.paidCalls -= unused;
    await charge(requestPool(), budgets, -unused).catch((error) =>
      log().error({ err: error, accountId: caller.accountId }, "Quota could not be refunded"),
    );
  };
}
