import type { Identity } from "@/lib/base/caller";
import { config } from "@/lib/base/config/config";
import { db } from "@/lib/base/db/client";
import type { Account } from "@/lib/base/db/generated/client";
import { newId, sha256 } from "@/lib/base/ids";
import type { Client } from "@/lib/base/network/client";
import { singleton } from "@/lib/base/singleton";
import { recordChanges, userActor } from "@/lib/records/audit/record";

export interface SignUp {
  client: Client;
  /** Throws to stop the account from being created. */
  beforeCreating(): Promise<unknown>;
}

type SignUpResult = Account | "notAllowed" | "deleted";

export function isAllowedToSignUp(email: string | null, allowlist: readonly string[]): boolean {
  if (allowlist.length === 0) return true;
  return (
    email !== null &&
    (allowlist.includes(email) || allowlist.includes(email.slice(email.lastIndexOf("@") + 1)))
  );
}

async function createAccount(identity: Identity, { client, beforeCreating }: SignUp): Promise<SignUpResult> {
  const { firebaseUid, email, name } = identity;
  const existing = await db().account.findUnique({ where: { firebaseUid } });
  if (existing) return existing;
  const deleted = await db().deletedAccount.findUnique({ where: { uidHash: sha256(firebaseUid) } });
  if (deleted && identity.signedInAt < deleted.signedOutAt) return "deleted";
  if (!isAllowedToSignUp(email, config().signupAllowlist)) return "notAllowed";

  await beforeCreating();
  return db().$transaction(async (tx) => {
    const id = newId("acct");
    const { count } = await tx.account.createMany({
      data: { id, firebaseUid, email, name, signedOutAt: deleted?.signedOutAt },
      skipDuplicates: true,
    });
    if (count === 1) {
      const target = { id, name: email };
      await recordChanges(tx, userActor(identity, client), {
        accountId: id,
        action: "account.created",
        target,
      });
    }
    return tx.account.findUniqueOrThrow({ where: { firebaseUid } });
  });
}

const underway = singleton("signUps", () => new Map<string, Promise<SignUpResult>>());

/** A first page load sends several requests at once. They share one creation, and one charge for it. */
export function signUp(identity: Identity, request: SignUp): Promise<SignUpResult> {
  const signIn = `${identity.signedInAt.getTime()}:${identity.firebaseUid}`;
  let result = underway().get(signIn);
  if (!result) {
    result = createAccount(identity, request).finally(() => underway().delete(signIn));
    underway().set(signIn, result);
  }
  return result;
}
