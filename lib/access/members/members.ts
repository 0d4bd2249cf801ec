import type { z } from "zod";
import { type Edit, type Editor, editing } from "@/lib/access/accounts/editing";
import { markRevoked } from "@/lib/access/keys/revoke";
import type { SignedInCaller } from "@/lib/base/caller";
import { db } from "@/lib/base/db/client";
import type { Member as StoredMember, User } from "@/lib/base/db/generated/client";
import { accountSuspended, conflict, notFound } from "@/lib/base/errors";
import { olderThan, type Page, type PageQuery, toPage } from "@/lib/base/paging";
import type { Role } from "@/lib/base/roles";
import { raiseEvents } from "@/lib/records/events/raise";
import type { Member } from "./schemas";

type MemberRow = StoredMember & { user: User };
type MemberView = z.input<typeof Member>;

export function presentMember({ id, role, createdAt, user }: MemberRow): MemberView {
  return { id, role, createdAt, email: user.email, name: user.name };
}

export function targetOf({ id, user }: MemberRow): { id: string; name: string | null } {
  return { id, name: user.email };
}

export async function listMembers(
  accountId: string,
  { limit, cursor }: PageQuery,
): Promise<Page<MemberView>> {
  const rows = await db().member.findMany({
    where: { accountId, id: olderThan(cursor, "mem") },
    include: { user: true },
    orderBy: { id: "desc" },
    take: limit + 1,
  });
  return toPage(rows.map(presentMember), limit, (member) => member.id);
}

async function findMember({ tx, accountId }: Edit, id: string): Promise<MemberRow> {
  const member = await tx.member.findUnique({ where: { id, accountId }, include: { user: true } });
  if (!member) throw notFound("Member");
  return member;
}

/** The oldest owner besides `member`. */
async function requireOtherOwner({ tx, accountId }: Edit, member: MemberRow): Promise<MemberRow> {
  const owner = await tx.member.findFirst({
    where: { accountId, role: "owner", id: { not: member.id } },
    include: { user: true },
    orderBy: { id: "asc" },
  });
  if (!owner) throw conflict("An account must keep an owner. Make another member one first.");
  return owner;
}

export function changeRole(editor: Editor, id: string, role: Role): Promise<MemberView> {
  return editing(editor, "owner", async (edit) => {
    const member = await findMember(edit, id);
    if (member.role === role) return presentMember(member);
    if (member.role === "owner") {
      await requireOtherOwner(edit, member);
      await edit.tx.invitation.deleteMany({ where: { inviterId: id } });
    }
    await edit.tx.member.update({ where: { id }, data: { role } });
    await edit.audit("member.role_changed", targetOf(member), { role: { from: member.role, to: role } });
    return presentMember({ ...member, role });
  });
}

/** Their ordinary keys stay. Their invitations and management keys go with them. */
export async function dropMember(edit: Edit, member: MemberRow): Promise<void> {
  const { tx, accountId } = edit;
  const owner = await requireOtherOwner(edit, member);
  const keys = await tx.apiKey.findMany({
    where: { accountId, creatorId: member.id, kind: "management", revokedAt: null },
  });
  for (const key of keys) await markRevoked(edit, key.id);
  await tx.member.delete({ where: { id: member.id } });
  if (member.user.ownAccountId === accountId) {
    await tx.user.update({ where: { id: member.userId }, data: { ownAccountId: null } });
    await tx.account.update({
      where: { id: accountId },
      data: { email: owner.user.email, name: owner.user.name },
    });
  }
  await edit.audit("member.removed", targetOf(member), { role: member.role });
  await raiseEvents(tx, { accountId }, { type: "member.removed", data: presentMember(member) });
}

export function removeMember(editor: Editor<SignedInCaller>, id: string): Promise<MemberView> {
  const leaving = id === editor.caller.memberId;
  if (editor.caller.suspended && !leaving) throw accountSuspended();
  return editing(editor, leaving ? "viewer" : "owner", async (edit) => {
    const member = await findMember(edit, id);
    await dropMember(edit, member);
    return presentMember(member);
  });
}
