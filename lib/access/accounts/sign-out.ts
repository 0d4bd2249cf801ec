import { setTimeout as sleep } from "node:timers/promises";
import type { Auth } from "firebase-admin/auth";
import type { z } from "zod";
import type { SignedInCaller } from "@/lib/base/caller";
import { bulkDb, db } from "@/lib/base/db/client";
import { sha256 } from "@/lib/base/ids";
import { log } from "@/lib/base/telemetry/log";
import { SECOND } from "@/lib/base/time";
import { type Actor, recordChanges } from "@/lib/records/audit/record";
import { tellFirebase } from "./firebase-admin";
import type { SignOutResult } from "./schemas";

type Result = z.input<typeof SignOutResult>;

/**
 * A token gives its sign-in time in whole seconds. So the cut-off is the next whole second, and the
 * answer waits for it: every earlier sign-in is refused, and one made right after the answer works.
 */
async function endSignIns(
  caller: SignedInCaller,
  save: (signedOutAt: Date) => Promise<void>,
  inFirebase: (auth: Auth) => Promise<unknown>,
): Promise<Result> {
  const latest = Math.max(Date.now(), caller.signedInAt.getTime());
  const signedOutAt = new Date((Math.floor(latest / SECOND) + 1) * SECOND);
  await save(signedOutAt);
  await sleep(Math.max(0, Math.min(SECOND, signedOutAt.getTime() - Date.now())) + 1);
  return { signedOutAt, firebaseUpdated: await tellFirebase(inFirebase) };
}

export function signOutEverywhere(caller: SignedInCaller, actor: Actor): Promise<Result> {
  const { accountId: id, email, firebaseUid } = caller;
  const save = (signedOutAt: Date): Promise<void> =>
    db().$transaction(async (tx) => {
      await tx.$executeRaw`UPDATE accounts SET signed_out_at = greatest(signed_out_at, ${signedOutAt}) WHERE id = ${id}`;
      await recordChanges(tx, actor, {
        accountId: id,
        action: "account.signed_out_everywhere",
        target: { id, name: email },
      });
    });
  return endSignIns(caller, save, (auth) => auth.revokeRefreshTokens(firebaseUid));
}

export function deleteAccount(caller: SignedInCaller): Promise<Result> {
  const { accountId, firebaseUid } = caller;
  const uidHash = sha256(firebaseUid);
  async function save(signedOutAt: Date): Promise<void> {
    await bulkDb().$transaction(async (tx) => {
      await tx.$executeRaw`SELECT FROM accounts WHERE id = ${accountId} FOR UPDATE`;
      // In the order that the usage writer locks them, or the two could deadlock.
      await tx.$executeRaw`SELECT FROM api_keys WHERE account_id = ${accountId} ORDER BY id FOR UPDATE`;
      await tx.deletedAccount.upsert({
        where: { uidHash },
        create: { uidHash, signedOutAt },
        update: { signedOutAt },
      });
      await tx.account.deleteMany({ where: { id: accountId } });
    });
    // The audit log went with the account, so this line is the only record.
    log().warn({ accountId }, "An account was deleted by its owner");
  }
  return endSignIns(caller, save, (auth) => auth.deleteUser(firebaseUid));
}
