import type { z } from "zod";
import type { SignedInCaller } from "@/lib/base/caller";
import { db } from "@/lib/base/db/client";
import type { Avatar } from "@/lib/base/db/generated/client";
import { lockAccounts } from "@/lib/base/db/lock";
import { AppError, notFound } from "@/lib/base/errors";
import { newId, randomBase62 } from "@/lib/base/ids";
import { pageEnvironmentOf, SHORT_ID_LENGTH } from "./page";
import { hashPassword } from "./password";
import { DEFAULT_PRESET } from "./presets";
import { type AvatarView, personaOf, presentAvatar } from "./read";
import type { AvatarChanges, NewAvatar } from "./schemas";

const MAX_AVATARS = 200;

async function findOwnAvatar({ accountId }: SignedInCaller, id: string): Promise<Avatar> {
  const avatar = await db().avatar.findUnique({ where: { id, accountId } });
  if (!avatar) throw notFound("Avatar");
  return avatar;
}

export async function createAvatar(
  caller: SignedInCaller,
  input: z.output<typeof NewAvatar>,
): Promise<AvatarView> {
  const { accountId } = caller;
  const { password, preset = DEFAULT_PRESET.id, ...fields } = input;
  const passwordHash = password && (await hashPassword(password));
  const avatar = await db().$transaction(async (tx) => {
    await lockAccounts(tx, accountId);
    if ((await tx.avatar.count({ where: { accountId } })) >= MAX_AVATARS) {
      throw new AppError("CONFLICT", `An account can have at most ${MAX_AVATARS} avatars. Delete one first.`);
    }
    const ids = { id: newId("avt"), shortId: randomBase62(SHORT_ID_LENGTH), accountId };
    return tx.avatar.create({ data: { ...fields, ...ids, preset, passwordHash } });
  });
  return presentAvatar(caller, personaOf(avatar));
}

export async function updateAvatar(
  caller: SignedInCaller,
  id: string,
  { password, ...fields }: z.output<typeof AvatarChanges>,
): Promise<AvatarView> {
  const before = await findOwnAvatar(caller, id);
  const passwordHash = password && (await hashPassword(password));
  const endsVisits =
    fields.published === false ||
    (passwordHash !== undefined && passwordHash !== before.passwordHash) ||
    pageEnvironmentOf({ ...before, ...fields }) !== pageEnvironmentOf(before);
  const avatar = await db().avatar.update({
    where: { id },
    data: { ...fields, passwordHash, accessVersion: { increment: endsVisits ? 1 : 0 } },
  });
  return presentAvatar(caller, personaOf(avatar));
}

/** Its conversations stay readable, but take no more messages. */
export async function deleteAvatar(caller: SignedInCaller, id: string): Promise<AvatarView> {
  await findOwnAvatar(caller, id);
  return presentAvatar(caller, personaOf(await db().avatar.delete({ where: { id } })));
}
