import type { z } from "zod";
import { nameOf, presentMembership } from "@/lib/access/accounts/account";
import { type Editor, editBy } from "@/lib/access/accounts/editing";
import type { Membership } from "@/lib/access/accounts/schemas";
import type { SignedInCaller } from "@/lib/base/caller";
import { db, type Transaction } from "@/lib/base/db/client";
import type { Prisma } from "@/lib/base/db/generated/client";
import { lockAccounts } from "@/lib/base/db/lock";
import { accountSuspended, conflict, forbidden, notFound } from "@/lib/base/errors";
import { newId, sha256 } from "@/lib/base/ids";
import { raiseEvents } from "@/lib/records/events/raise";
import { presentInvitation, stillOpen, WITH_INVITER } from "./invitations";
import { presentMember, targetOf } from "./members";
import type { InvitationPreview } from "./schemas";

const INCLUDED = { ...WITH_INVITER, account: true } as const;

async function findOpen(
  tx: Transaction,
  token: string,
): Promise<Prisma.InvitationGetPayload<{ include: typeof INCLUDED }>> {
  const invitation = await tx.invitation.findUnique({
    where: { hash: sha256(token), AND: stillOpen() },
    include: INCLUDED,
  });
  // The inviter is read by a second query, and may have left since the first.
  if (!invitation?.inviter) throw notFound("Invitation");
  return invitation;
}

export async function previewInvitation(token: string): Promise<z.input<typeof InvitationPreview>> {
  const invitation = await findOpen(db(), token);
  return {
    ...presentInvitation(invitation),
    accountName: nameOf(invitation.account) ?? invitation.account.email,
  };
}

export async function acceptInvitation(
  editor: Editor<SignedInCaller>,
  token: string,
): Promise<z.input<typeof Membership>> {
  const { userId, email } = editor.caller;
  const { accountId } = await findOpen(db(), token);
  return db().$transaction(async (tx) => {
    await lockAccounts(tx, accountId);
    const invitation = await findOpen(tx, token);
    const { account, role } = invitation;
    if (invitation.email && invitation.email !== email)
      throw forbidden("This invitation is for another email address.");
    if (account.suspendedAt) throw accountSuspended();
    if (await tx.member.count({ where: { accountId, userId } }))
      throw conflict("You are already a member of this account.");

    await tx.invitation.delete({ where: { id: invitation.id } });
    const member = await tx.member.create({
      data: { id: newId("mem"), accountId, userId, role },
      include: { user: true },
    });
    const details = { role, invitedBy: invitation.inviter.user.email };
    await editBy(tx, accountId, editor).audit("member.added", targetOf(member), details);
    await raiseEvents(tx, { accountId }, { type: "member.added", data: presentMember(member) });
    return presentMembership({ ...member, account }, false);
  });
}
