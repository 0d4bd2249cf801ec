import type { z } from "zod";
import type { KeyCaller } from "@/lib/base/caller";
import { db } from "@/lib/base/db/client";
import type { Prisma } from "@/lib/base/db/generated/client";
import { AppError, notFound } from "@/lib/base/errors";
import { newId, sha256 } from "@/lib/base/ids";
import type { Client } from "@/lib/base/network/client";
import { isOriginAllowed } from "@/lib/base/network/origins";
import { SCOPES } from "@/lib/base/scopes";
import { generateSecret } from "@/lib/base/secret-format";
import { fromNow, HOUR, SECOND } from "@/lib/base/time";
import { findByShortId, pageEnvironmentOf } from "@/lib/talk/avatars/page";
import { verifyPassword } from "@/lib/talk/avatars/password";
import { getPersona } from "@/lib/talk/avatars/read";
import type { ClientToken, NewClientToken } from "./schemas";

type Minted = z.input<typeof ClientToken>;

async function mint(grant: Omit<Prisma.ClientTokenUncheckedCreateInput, "id" | "hash">): Promise<Minted> {
  const token = generateSecret("ct");
  const { expiresAt } = await db().clientToken.create({
    data: { ...grant, id: newId("ct"), hash: sha256(token) },
  });
  return { token, expiresAt };
}

export async function mintForKey(
  caller: KeyCaller<"secretKey">,
  { avatarId, ttlSeconds }: z.output<typeof NewClientToken>,
): Promise<Minted> {
  await getPersona(caller, avatarId);
  const { accountId, environment, key, scopes } = caller;
  const expiresAt = fromNow(ttlSeconds * SECOND);
  return mint({ accountId, keyId: key.id, avatarId, environment, scopes: [...scopes], expiresAt });
}

interface Visit {
  client: Client;
  password?: string;
  /** Throws to stop the attempt before its costly hash. */
  beforeHashing(avatarId: string): Promise<void>;
}

export async function mintForVisitor(
  shortId: string,
  { client, password, beforeHashing }: Visit,
): Promise<Minted> {
  const avatar = await findByShortId(shortId);
  if (!avatar?.published) throw notFound("Avatar");
  // Otherwise a site that may not frame the avatar could call the API and draw its own.
  if (client.fromOtherSite && !isOriginAllowed(client.origin, avatar.allowedOrigins)) {
    throw new AppError("ORIGIN_NOT_ALLOWED", `This avatar may not be used from the origin ${client.origin}.`);
  }
  if (avatar.passwordHash) {
    if (!password) throw new AppError("INVALID_PASSWORD", "This avatar needs a password.");
    await beforeHashing(avatar.id);
    if (!(await verifyPassword(password, avatar.passwordHash))) {
      throw new AppError("INVALID_PASSWORD", "That password is not right.");
    }
  }
  return mint({
    accountId: avatar.accountId,
    avatarId: avatar.id,
    // The version read with the password, so a change made meanwhile ends this token too.
    accessVersion: avatar.accessVersion,
    environment: pageEnvironmentOf(avatar),
    scopes: [...SCOPES],
    expiresAt: fromNow(HOUR),
  });
}
