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
import { alertsFor, raiseAlerts, type Tally } from "./alerts";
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

function isOverspent({ used, limit }: Tally): boolean {
  return limit !== null && used > limit;
}

function inCharging<T>({ accountId }: AccountCaller, work: (tx: Connection) => Promise<T>): Promise<T> {
  return inDatabaseTurn(accountId, () => inTransaction(work));
}

/** Gives back reserved calls that came to nothing. Never rejects: the failure at hand matters more. */
export type Refund = (calls: number) => Promise<void>;

/** Charges the quota and every budget, or none of them, before the provider is called. */
export async function reserveQuota(caller: AccountCaller, calls: number): Promise<Refund> {
  if (calls === 0) return async () => {};
  const budgets = budgetsOf(caller, new Date());
  const tallies = await inCharging(caller, async (tx) => {
    const charged = await charge(tx, budgets, calls);
    // Undone rather than rolled back, so that the owners are told in the same transaction.
    if (charged.some(isOverspent)) await raiseAlerts(tx, caller, await charge(tx, budgets, -calls));
    return charged;
  });
  const spent = tallies.find(isOverspent);
  if (spent) throw new AppError("QUOTA_EXCEEDED", SPENT[spent.kind](spent.limit));

  const complain = (what: string) => (err: unknown) =>
    log().error({ err, accountId: caller.accountId }, what);
  let kept = calls;
  caller.paidCalls += calls;
  // An alert comes once a month, and must not be spent on a call that is then given back.
  if (tallies.some((tally) => alertsFor(tally).length > 0)) {
    caller.afterwards ??= [];
    caller.afterwards.push(async () => {
      if (kept === 0) return;
      await inCharging(caller, (tx) => raiseAlerts(tx, caller, tallies)).catch(
        complain("A budget's alert was not raised"),
      );
    });
  }
  return async (unused) => {
    if (unused === 0) return;
    kept -= unused;
    caller.paidCalls -= unused;
    await charge(requestPool(), budgets, -unused).catch(complain("Quota could not be refunded"));
  };
}
