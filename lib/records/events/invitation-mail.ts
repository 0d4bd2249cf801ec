import { config } from "@/lib/base/config/config";
import type { Transaction } from "@/lib/base/db/client";
import type { Plan } from "@/lib/base/fields";
import { idFloor, newId, sha256 } from "@/lib/base/ids";
import { enqueue } from "@/lib/base/jobs/enqueue";
import { defineJob } from "@/lib/base/jobs/job";
import { DAY, fromNow } from "@/lib/base/time";
import { seal, unseal } from "./sealing";

/** In a day, for each account and for each inviter. Anyone can sign up, and the operator's name is on the mail. */
const MAILS_PER_DAY: Record<Plan, number> = { free: 10, pro: 200 };
const MAILS_PER_RECIPIENT = 3;

export interface InvitationLetter {
  to: string;
  /** The inviter's verified address. */
  inviter: string | null;
  accountName: string | null;
  role: string;
  /** With the token, and without an origin: `/invite#…`. */
  path: string;
}

export interface SealedLetter {
  id: string;
  sealed: string;
  giveUpAt: number;
}

export const INVITATION_MAIL = defineJob<SealedLetter>("mail-invitation", "mail");

/** Mail works without an encryption key, and then SMTP_URL is the one secret that its senders share. */
function letterKey(): string | undefined {
  return config().encryptionKey ?? config().mail?.url;
}

export function openLetter({ id, sealed }: SealedLetter): InvitationLetter | undefined {
  const text = unseal(sealed, letterKey() ?? "", id);
  return text === undefined ? undefined : JSON.parse(text);
}

/**
 * Says whether the mail was queued: not without SMTP, and not past the day's limits.
 * The transaction must hold the account's lock, which makes those limits exact.
 */
export async function queueInvitationMail(
  tx: Transaction,
  { accountId, plan }: { accountId: string; plan: Plan },
  letter: InvitationLetter,
): Promise<boolean> {
  const key = letterKey();
  if (!config().mail || !key) return false;
  const inviterHash = sha256(letter.inviter?.toLowerCase() ?? accountId);
  const recipientHash = sha256(letter.to.toLowerCase());
  const recent = await tx.invitationMail.findMany({
    where: { id: { gt: idFloor("evt", fromNow(-DAY)) }, OR: [{ accountId }, { inviterHash }] },
  });
  const repeats = recent.filter((mail) => mail.recipientHash === recipientHash);
  if (recent.length >= MAILS_PER_DAY[plan] || repeats.length >= MAILS_PER_RECIPIENT) return false;

  const id = newId("evt");
  await tx.invitationMail.create({ data: { id, accountId, inviterHash, recipientHash } });
  const sealed = seal(JSON.stringify(letter), key, id);
  await enqueue(tx, INVITATION_MAIL, { id, sealed, giveUpAt: Date.now() + DAY });
  return true;
}
