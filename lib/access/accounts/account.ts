import type { z } from "zod";
import { MAX_ACTIVE_KEYS } from "@/lib/access/keys/schemas";
import type { SignedInCaller } from "@/lib/base/caller";
import { config } from "@/lib/base/config/config";
import { db } from "@/lib/base/db/client";
import { lockAccounts } from "@/lib/base/db/lock";
import type { Plan } from "@/lib/base/fields";
import { AI_PROVIDERS, SpeechProvider } from "@/lib/base/providers";
import { type Actor, differences, recordChanges } from "@/lib/records/audit/record";
import { POLICIES } from "@/lib/records/limits/policies";
import { readQuota } from "@/lib/records/quota/quota";
import type { Account } from "./schemas";

export async function getAccount(id: string): Promise<z.input<typeof Account>> {
  const account = await db().account.findUniqueOrThrow({ where: { id } });
  const { quota: requestsPerMinute, burst } = POLICIES[account.plan];
  return {
    ...account,
    limits: { requestsPerMinute, burst, activeKeys: MAX_ACTIVE_KEYS },
    quota: await readQuota({ accountId: id, plan: account.plan }),
    providers: {
      replies: AI_PROVIDERS.filter((name) => config().models[name]),
      speech: SpeechProvider.options.filter((name) => name === "local" || config().speech[name]),
    },
  };
}

function changeAccount(
  id: string,
  data: { plan?: Plan; email?: string; name?: string },
  actor: Actor,
): Promise<void> {
  return db().$transaction(async (tx) => {
    await lockAccounts(tx, id);
    const details = differences(await tx.account.findUniqueOrThrow({ where: { id } }), data);
    if (Object.keys(details).length === 0) return;
    const { email } = await tx.account.update({ where: { id }, data });
    const action = data.plan ? "plan.changed" : "account.updated";
    await recordChanges(tx, actor, { accountId: id, action, target: { id, name: email }, details });
  });
}

/** Brings the name and email in line with the sign-in provider's. */
export function refreshProfile({ accountId, email, name }: SignedInCaller, actor: Actor): Promise<void> {
  return changeAccount(accountId, { email: email ?? undefined, name: name ?? undefined }, actor);
}

/** Gives how many accounts have that email. */
export async function setPlan(email: string, plan: Plan, actor: Actor): Promise<number> {
  const accounts = await db().account.findMany({ where: { email: email.trim().toLowerCase() } });
  for (const { id } of accounts) await changeAccount(id, { plan }, actor);
  return accounts.length;
}
