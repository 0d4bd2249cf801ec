import { config } from "@/lib/base/config/config";
import { db } from "@/lib/base/db/client";
import { AppError } from "@/lib/base/errors";
import type { Plan } from "@/lib/base/fields";
import { log } from "@/lib/base/telemetry/log";

interface Payer {
  accountId: string;
  plan: Plan;
}

function currentMonth(): string {
  return new Date().toISOString().slice(0, 7);
}

export async function readQuota({
  accountId,
  plan,
}: Payer): Promise<{ used: number; limit: number; resetsAt: Date }> {
  const month = currentMonth();
  const usage = await db().quotaUsage.findUnique({ where: { accountId_month: { accountId, month } } });
  const resetsAt = new Date(month);
  resetsAt.setUTCMonth(resetsAt.getUTCMonth() + 1);
  return { used: usage?.used ?? 0, limit: config().quota[plan], resetsAt };
}

/** Gives back reserved calls that came to nothing. Never rejects: the failure at hand matters more. */
export type Refund = (calls: number) => Promise<void>;

/** Charges before the provider is called, in one statement, so that parallel calls cannot overshoot. */
export async function reserveQuota({ accountId, plan }: Payer, calls: number): Promise<Refund> {
  if (calls === 0) return async () => {};
  const month = currentMonth();
  const limit = config().quota[plan];
  const reserved =
    calls <= limit &&
    (await db().$executeRaw`
      INSERT INTO quota_usage AS q (account_id, month, used) VALUES (${accountId}, ${month}, ${calls})
      ON CONFLICT (account_id, month) DO UPDATE SET used = q.used + ${calls} WHERE q.used + ${calls} <= ${limit}`);
  if (!reserved) {
    throw new AppError("QUOTA_EXCEEDED", `This account's quota of ${limit} paid calls a month is used up.`);
  }
  return async (unused) => {
    if (unused === 0) return;
    await db()
      .quotaUsage.updateMany({ where: { accountId, month }, data: { used: { decrement: unused } } })
      .catch((error) => log().error({ err: error, accountId }, "Quota could not be refunded"));
  };
}
