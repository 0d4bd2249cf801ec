import type { z } from "zod";
import { type Editor, editBy } from "@/lib/access/accounts/editing";
import type { SignOutResult } from "@/lib/access/accounts/schemas";
import { endSignIns } from "@/lib/access/accounts/sign-out";
import { dropMember } from "@/lib/access/members/members";
import type { SignedInCaller } from "@/lib/base/caller";
import { db, type Transaction } from "@/lib/base/db/client";
import type { Account } from "@/lib/base/db/generated/client";
import { lockAccounts } from "@/lib/base/db/lock";
import { accountSuspended, notFound } from "@/lib/base/errors";
import { sha256 } from "@/lib/base/ids";
import { enqueue } from "@/lib/base/jobs/enqueue";
import { requireRole } from "@/lib/base/roles";
import { log } from "@/lib/base/telemetry/log";
import { PURGE_ACCOUNT } from "@/lib/records/retention/retention";

/** Cuts every way into a locked account, in a bounded number of rows. A job deletes the rest. */
async function closeAccount(tx: Transaction, { id: accountId, suspendedAt }: Account): Promise<void> {
  // Otherwise its owner could trade it for a fresh one.
  if (suspendedAt) throw accountSuspended();
  await tx.account.update({
    where: { id: accountId },
    data: { deletedAt: new Date(), email: null, name: null, chosenName: null },
  });
  await tx.user.updateMany({ where: { ownAccountId: accountId }, data: { ownAccountId: null } });
  await tx.member.deleteMany({ where: { accountId } });
  await tx.avatar.deleteMany({ where: { accountId } });
  await enqueue(tx, PURGE_ACCOUNT, accountId);
}

/** The audit log goes with the account, so this line is the only record. */
function logDeletion(accountId: string): void {
  log().warn({ accountId }, "An account was deleted by its owner");
}

export async function deleteAccount({ userId }: SignedInCaller, accountId: string): Promise<void> {
  const findMembership = async (tx: Transaction): Promise<Account> => {
    const member = await tx.member.findFirst({ where: { accountId, userId }, include: { account: true } });
    if (!member) throw notFound("Account");
    requireRole(member.role, "owner");
    return member.account;
  };
  // Once before the lock, so that nobody can hold up an account that is not theirs.
  await findMembership(db());
  await db().$transaction(async (tx) => {
    await lockAccounts(tx, accountId);
    await closeAccount(tx, await findMembership(tx));
  });
  logDeletion(accountId);
}

/** Leaves each account that has other members and closes each that has none, or does nothing at all. */
async function leaveEverything(tx: Transaction, editor: Editor<SignedInCaller>): Promise<string[]> {
  const { userId } = editor.caller;
  const before = await tx.member.findMany({ where: { userId } });
  await lockAccounts(tx, ...before.map(({ accountId }) => accountId));
  // From here on, no invitation can be accepted in the user's name.
  await tx.$executeRaw`SELECT FROM users WHERE id = ${userId} FOR UPDATE`;
  const closed: string[] = [];
  for (const member of await tx.member.findMany({
    where: { userId },
    include: { user: true, account: true },
  })) {
    const { accountId } = member;
    if ((await tx.member.count({ where: { accountId } })) > 1) {
      await dropMember(editBy(tx, accountId, editor), member);
    } else {
      await closeAccount(tx, member.account);
      closed.push(accountId);
    }
  }
  return closed;
}

export function deleteUser(editor: Editor<SignedInCaller>): Promise<z.input<typeof SignOutResult>> {
  const { userId, firebaseUid } = editor.caller;
  const uidHash = sha256(firebaseUid);
  async function save(signedOutAt: Date): Promise<void> {
    const closed = await db().$transaction(async (tx) => {
      const accountIds = await leaveEverything(tx, editor);
      await tx.deletedUser.upsert({
        where: { uidHash },
        create: { uidHash, signedOutAt },
        update: { signedOutAt },
      });
      await tx.user.deleteMany({ where: { id: userId } });
      return accountIds;
    });
    closed.forEach(logDeletion);
  }
  return endSignIns(editor.caller, save, (auth) => auth.deleteUser(firebaseUid));
}
