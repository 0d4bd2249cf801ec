import type { SignedInCaller } from "@/lib/base/caller";
import { db, type Transaction } from "@/lib/base/db/client";
import type { Webhook } from "@/lib/base/db/generated/client";
import { lockAccounts } from "@/lib/base/db/lock";
import { inDatabaseTurn } from "@/lib/base/db/turns";
import { notFound } from "@/lib/base/errors";
import type { Client } from "@/lib/base/network/client";
import { requireRole } from "@/lib/base/roles";
import { type Actor, type Change, recordChanges, userActor } from "@/lib/records/audit/record";
import type { DisabledReason } from "@/lib/records/events/catalog";
import { raiseEvents } from "@/lib/records/events/raise";

export interface Editor {
  caller: SignedInCaller;
  client: Client;
}

type Audit = (action: Change["action"], webhook: Webhook, details?: object) => Promise<void>;
type Work<T> = (tx: Transaction, audit: Audit) => Promise<T>;

const SERVER: Actor = { type: "system", name: "Avatarium" };

/** All of a URL that viewers may see: its path is often a secret, as Slack's is. */
export function hostOf({ url }: Pick<Webhook, "url">): string {
  return new URL(url).host;
}

/** Every change to an endpoint ends by writing its account's events where the credential look-up finds them. */
function changing<T>(accountId: string, actor: Actor, work: Work<T>): Promise<T> {
  return db().$transaction(async (tx) => {
    await lockAccounts(tx, accountId);
    const result = await work(tx, (action, webhook, details) =>
      recordChanges(tx, actor, {
        accountId,
        action,
        target: { id: webhook.id, name: hostOf(webhook) },
        details,
      }),
    );
    await tx.$executeRaw`
      UPDATE accounts SET webhook_events = array(
        SELECT DISTINCT unnest(events) FROM webhooks WHERE account_id = ${accountId} AND enabled ORDER BY 1)
      WHERE id = ${accountId}`;
    return result;
  });
}

/**
 * The role is read again under the lock, so that nobody leaves an endpoint behind as they are removed.
 * It takes its own turn at the database, since a URL's host may have to be looked up first.
 */
export function editing<T>({ caller, client }: Editor, work: Work<T>): Promise<T> {
  const asOwner: Work<T> = async (tx, audit) => {
    const member = await tx.member.findUnique({ where: { id: caller.memberId } });
    if (!member) throw notFound("Account");
    requireRole(member.role, "owner");
    return work(tx, audit);
  };
  return inDatabaseTurn(caller.accountId, () =>
    changing(caller.accountId, userActor(caller, client), asOwner),
  );
}

/** Unless an owner has meanwhile disabled it, or moved it from `url`. */
export async function disableWebhook(id: string, url: string, reason: DisabledReason): Promise<void> {
  const where = { id, url, enabled: true };
  const webhook = await db().webhook.findFirst({ where });
  if (!webhook) return;
  await changing(webhook.accountId, SERVER, async (tx, audit) => {
    const { count } = await tx.webhook.updateMany({
      where,
      data: { enabled: false, disabledReason: reason },
    });
    if (count === 0) return;
    await audit("webhook.disabled", webhook, { reason });
    await raiseEvents(tx, webhook, { type: "webhook.disabled", data: { id, host: hostOf(webhook), reason } });
  });
}
