import type { Manager } from "@/lib/base/caller";
import { db, type Transaction } from "@/lib/base/db/client";
import { lockAccounts } from "@/lib/base/db/lock";
import { notFound, refusal } from "@/lib/base/errors";
import type { Client } from "@/lib/base/network/client";
import { type Role, requireRole } from "@/lib/base/roles";
import { actorOf, type Change, recordChanges } from "@/lib/records/audit/record";

/** Who makes a change, and where they are. */
export interface Editor<Who extends Manager = Manager> {
  caller: Who;
  client: Client;
}

/** A change under way, in an account that is locked. */
export interface Edit {
  tx: Transaction;
  accountId: string;
  audit(action: Change["action"], target: Change["target"], details?: object): Promise<void>;
}

export function editBy(tx: Transaction, accountId: string, { caller, client }: Editor): Edit {
  const actor = actorOf(caller, client);
  return {
    tx,
    accountId,
    audit: (action, target, details) => recordChanges(tx, actor, { accountId, action, target, details }),
  };
}

/** The caller is read again under the lock, so that nobody slips a change past their own removal or revocation. */
export function editing<T>(editor: Editor, least: Role, work: (edit: Edit) => Promise<T>): Promise<T> {
  const { caller } = editor;
  return db().$transaction(async (tx) => {
    await lockAccounts(tx, caller.accountId);
    if (caller.kind === "jwt") {
      const member = await tx.member.findUnique({ where: { id: caller.memberId } });
      if (!member) throw notFound("Account");
      requireRole(member.role, least);
    } else if (!(await tx.apiKey.count({ where: { id: caller.key.id, revokedAt: null, pausedAt: null } }))) {
      throw refusal("INVALID_API_KEY");
    }
    return work(editBy(tx, caller.accountId, editor));
  });
}
