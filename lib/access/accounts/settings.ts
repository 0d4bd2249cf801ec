import type { z } from "zod";
import type { SignedInCaller } from "@/lib/base/caller";
import { db } from "@/lib/base/db/client";
import { lockAccounts } from "@/lib/base/db/lock";
import { enqueue } from "@/lib/base/jobs/enqueue";
import { differences } from "@/lib/records/audit/record";
import { EXPIRE_CONVERSATIONS, keptFrom } from "@/lib/records/retention/retention";
import { nameOf } from "./account";
import { type Editor, editBy, editing } from "./editing";
import type { AccountChanges } from "./schemas";

/** Brings the user's name and email, and their own account's, in line with the sign-in provider's. */
export function refreshProfile(editor: Editor<SignedInCaller>): Promise<void> {
  const { userId, email, name } = editor.caller;
  const data = { email: email ?? undefined, name: name ?? undefined };
  return db().$transaction(async (tx) => {
    const user = await tx.user.findUniqueOrThrow({ where: { id: userId } });
    const details = differences(user, data);
    if (Object.keys(details).length === 0) return;
    const id = user.ownAccountId;
    if (id) {
      await lockAccounts(tx, id);
      const account = await tx.account.update({ where: { id }, data });
      await editBy(tx, id, editor).audit("account.updated", { id, name: account.email }, details);
    }
    await tx.user.update({ where: { id: userId }, data });
  });
}

export function updateAccount(editor: Editor, changes: z.output<typeof AccountChanges>): Promise<void> {
  return editing(editor, "owner", async ({ tx, accountId: id, audit }) => {
    const account = await tx.account.findUniqueOrThrow({ where: { id } });
    const details = differences(
      { name: nameOf(account), conversationRetentionDays: account.retentionDays },
      changes,
    );
    await tx.account.update({
      where: { id },
      data: {
        chosenName: changes.name,
        retentionDays: changes.conversationRetentionDays,
        // What has expired must not come back with a longer retention.
        liveKeptFrom: keptFrom(account, "live"),
        testKeptFrom: keptFrom(account, "test"),
      },
    });
    if (details.conversationRetentionDays) await enqueue(tx, EXPIRE_CONVERSATIONS, id);
    if (Object.keys(details).length > 0) await audit("account.updated", { id, name: account.email }, details);
  });
}

/** Draws a line after the sandbox's newest conversation. A job deletes what lies before it. */
export function deleteTestData(editor: Editor): Promise<void> {
  return editing(editor, "owner", async ({ tx, accountId: id, audit }) => {
    const [account] = await tx.$queryRaw<{ email: string | null }[]>`
      UPDATE accounts SET test_kept_from = greatest(test_kept_from, (
        SELECT max(created_at) + interval '1 ms' FROM conversations WHERE account_id = ${id} AND environment = 'test'))
      WHERE id = ${id} RETURNING email`;
    await enqueue(tx, EXPIRE_CONVERSATIONS, id);
    await audit("account.test_data_deleted", { id, name: account?.email ?? null });
  });
}
