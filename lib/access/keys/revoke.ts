import { type Edit, type Editor, editing } from "@/lib/access/accounts/editing";
import type { ApiKey } from "@/lib/base/db/generated/client";
import { raiseEvents } from "@/lib/records/events/raise";
import { type KeyView, presentKey } from "./present";
import { requireMayManage } from "./reach";
import { findOwnKey } from "./read";

export async function markRevoked({ tx, accountId, audit }: Edit, id: string): Promise<ApiKey> {
  const revoked = await tx.apiKey.update({ where: { id }, data: { revokedAt: new Date() } });
  await audit("key.revoked", revoked);
  await raiseEvents(tx, { accountId }, { type: "key.revoked", data: revoked });
  return revoked;
}

export function revokeKey(editor: Editor, id: string): Promise<KeyView> {
  return editing(editor, "developer", async (edit) => {
    const key = await findOwnKey(editor.caller, id, edit.tx);
    requireMayManage(editor.caller, key.kind);
    return presentKey(key.revokedAt ? key : { ...key, ...(await markRevoked(edit, id)) });
  });
}
