import type { z } from "zod";
import type { Manager } from "@/lib/base/caller";
import { db } from "@/lib/base/db/client";
import { lockAccounts } from "@/lib/base/db/lock";
import { inDatabaseTurn } from "@/lib/base/db/turns";
import { AppError } from "@/lib/base/errors";
import { newId, randomBase62 } from "@/lib/base/ids";
import { requireAllowedModel } from "@/lib/talk/replies/choice";
import { pageEnvironmentOf, SHORT_ID_LENGTH } from "./page";
import { hashPassword } from "./password";
import { DEFAULT_PRESET } from "./presets";
import { findOwnAvatar, ownerView } from "./read";
import type { AvatarChanges, NewAvatar, OwnAvatar } from "./schemas";

const MAX_AVATARS = 200;

type AvatarView = z.input<typeof OwnAvatar>;

export async function createAvatar(caller: Manager, input: z.output<typeof NewAvatar>): Promise<AvatarView> {
  const { accountId } = caller;
  requireAllowedModel(input);
  const { password, preset = DEFAULT_PRESET.id, ...fields } = input;
  const passwordHash = password && (await hashPassword(accountId, password));
  const avatar = await inDatabaseTurn(accountId, () =>
    db().$transaction(async (tx) => {
      await lockAccounts(tx, accountId);
      if ((await tx.avatar.count({ where: { accountId } })) >= MAX_AVATARS) {
        throw new AppError(
          "CONFLICT",
          `An account can have at most ${MAX_AVATARS} avatars. Delete one first.`,
        );
      }
      const ids = { id: newId("avt"), shortId: randomBase62(SHORT_ID_LENGTH), accountId };
      return tx.avatar.create({ data: { ...fields, ...ids, preset, passwordHash } });
    }),
  );
  return ownerView(avatar);
}

export async function updateAvatar(
  caller: Manager,
  id: string,
  { password, ...fields }: z.output<typeof AvatarChanges>,
): Promise<AvatarView> {
  const { accountId } = caller;
  const before = await inDatabaseTurn(accountId, () => findOwnAvatar(accountId, id));
  const after = { ...before, ...fields };
  if (after.provider !== before.provider || after.model !== before.model) requireAllowedModel(after);
  const passwordHash = password && (await hashPassword(accountId, password));
  const endsVisits =
    fields.published === false ||
    (passwordHash !== undefined && passwordHash !== before.passwordHash) ||
    pageEnvironmentOf(after) !== pageEnvironmentOf(before);
  const avatar = await inDatabaseTurn(accountId, () =>
    db().avatar.update({
      where: { id },
      data: { ...fields, passwordHash, accessVersion: { increment: endsVisits ? 1 : 0 } },
    }),
  );
  return ownerView(avatar);
}

/** Its conversations stay readable, but take no more messages. */
export async function deleteAvatar(caller: Manager, id: string): Promise<AvatarView> {
  await findOwnAvatar(caller.accountId, id);
  return ownerView(await db().avatar.delete({ where: { id } }));
}
