import type { z } from "zod";
import type { SignedInCaller } from "@/lib/base/caller";
import { db, type Transaction } from "@/lib/base/db/client";
import type { ApiKey } from "@/lib/base/db/generated/client";
import { lockAccounts } from "@/lib/base/db/lock";
import { AppError, badRequest } from "@/lib/base/errors";
import { newId, sha256 } from "@/lib/base/ids";
import type { Client } from "@/lib/base/network/client";
import { SCOPES } from "@/lib/base/scopes";
import { generateSecret, previewOf } from "@/lib/base/secret-format";
import { fromNow, SECOND } from "@/lib/base/time";
import { type Change, differences, recordChanges, userActor } from "@/lib/records/audit/record";
import { type KeyView, presentKey, type StoredKey } from "./present";
import { findOwnKey } from "./read";
import { type KeyChanges, MAX_ACTIVE_KEYS, type NewKey } from "./schemas";
import { isDead, statusOf } from "./status";

/** The signed-in owner who makes a change, and where they are. */
interface Editor {
  caller: SignedInCaller;
  client: Client;
}

type Settings = Pick<
  ApiKey,
  "name" | "environment" | "kind" | "scopes" | "allowedOrigins" | "allowedIps" | "expiresAt" | "pausedAt"
>;

type Audit = (action: Change["action"], key: ApiKey, details?: object) => Promise<void>;

function editing<T>(
  { caller, client }: Editor,
  work: (tx: Transaction, audit: Audit) => Promise<T>,
): Promise<T> {
  const { accountId } = caller;
  const actor = userActor(caller, client);
  return db().$transaction(async (tx) => {
    await lockAccounts(tx, accountId);
    return work(tx, (action, target, details) =>
      recordChanges(tx, actor, { accountId, action, target, details }),
    );
  });
}

function conflict(message: string): AppError {
  return new AppError("CONFLICT", message);
}

function requireOriginsForBrowser({ kind, allowedOrigins }: Pick<ApiKey, "kind" | "allowedOrigins">): void {
  if (kind === "browser" && allowedOrigins.length === 0) {
    throw badRequest({ field: "allowedOrigins", message: "A browser key needs at least one allowed origin" });
  }
}

/** Paused keys count, since they can be resumed. */
function countLivingKeys(tx: Transaction, accountId: string): Promise<number> {
  const ahead = { gt: new Date() };
  return tx.apiKey.count({
    where: {
      accountId,
      revokedAt: null,
      AND: [
        { OR: [{ expiresAt: null }, { expiresAt: ahead }] },
        { OR: [{ sunsetAt: null }, { sunsetAt: ahead }] },
      ],
    },
  });
}

async function issueKey(
  tx: Transaction,
  audit: Audit,
  accountId: string,
  settings: Settings,
): Promise<KeyView & { key: string }> {
  const key = generateSecret(settings.environment);
  const stored = await tx.apiKey.create({
    data: { ...settings, id: newId("key"), accountId, hash: sha256(key), preview: previewOf(key) },
  });
  await audit("key.created", stored, settings);
  return { ...presentKey(stored), key };
}

export function createKey(
  editor: Editor,
  input: z.output<typeof NewKey>,
): Promise<KeyView & { key: string }> {
  const {
    name,
    environment,
    kind = "secret",
    scopes = [...SCOPES],
    allowedOrigins = [],
    allowedIps = [],
  } = input;
  const expiresAt = input.expiresAt ?? null;
  const settings = { name, environment, kind, scopes, allowedOrigins, allowedIps, expiresAt, pausedAt: null };
  requireOriginsForBrowser(settings);
  return editing(editor, async (tx, audit) => {
    if ((await countLivingKeys(tx, editor.caller.accountId)) >= MAX_ACTIVE_KEYS) {
      throw conflict(`An account can have at most ${MAX_ACTIVE_KEYS} active keys. Revoke one first.`);
    }
    return issueKey(tx, audit, editor.caller.accountId, settings);
  });
}

function checkChanges(key: StoredKey, changes: z.output<typeof KeyChanges>): void {
  const { name: _name, leakDismissed: _leakDismissed, ...access } = changes;
  if (isDead(key) && Object.keys(access).length > 0) {
    throw conflict(`This key is ${statusOf(key)}, so only its name can change.`);
  }
  if (key.kind === "browser" && changes.kind === "secret") {
    throw badRequest({ field: "kind", message: "A browser key is public, so it cannot become a secret key" });
  }
  requireOriginsForBrowser({ ...key, ...changes });
}

export function updateKey(
  editor: Editor,
  id: string,
  changes: z.output<typeof KeyChanges>,
): Promise<KeyView> {
  return editing(editor, async (tx, audit) => {
    const key = await findOwnKey(editor.caller.accountId, id, tx);
    checkChanges(key, changes);
    const { paused = key.pausedAt !== null, ...fields } = changes;
    const pausedAt = paused ? (key.pausedAt ?? new Date()) : null;
    const updated = await tx.apiKey.update({ where: { id }, data: { ...fields, pausedAt } });

    const details = differences<ApiKey>(key, fields);
    if (Object.keys(details).length > 0) await audit("key.updated", updated, details);
    if (pausedAt !== key.pausedAt) await audit(paused ? "key.paused" : "key.resumed", updated);
    return presentKey({ ...key, ...updated });
  });
}

export function revokeKey(editor: Editor, id: string): Promise<KeyView> {
  return editing(editor, async (tx, audit) => {
    const key = await findOwnKey(editor.caller.accountId, id, tx);
    if (key.revokedAt) return presentKey(key);
    const revoked = await tx.apiKey.update({ where: { id }, data: { revokedAt: new Date() } });
    await audit("key.revoked", revoked);
    return presentKey({ ...key, ...revoked });
  });
}

export function rotateKey(
  editor: Editor,
  id: string,
  graceSeconds: number,
): Promise<KeyView & { key: string }> {
  return editing(editor, async (tx, audit) => {
    const key = await findOwnKey(editor.caller.accountId, id, tx);
    if (key.successorId) throw conflict(`This key was already rotated. Its successor is ${key.successorId}.`);
    if (isDead(key)) throw conflict(`This key is ${statusOf(key)}. Create a new one instead.`);
    // A full account may still rotate each of its keys, but not chain graces without end.
    if (graceSeconds > 0 && (await countLivingKeys(tx, editor.caller.accountId)) >= 2 * MAX_ACTIVE_KEYS) {
      throw conflict("Too many rotations are under way. Finish one first.");
    }

    const { name, environment, kind, scopes, allowedOrigins, allowedIps, expiresAt, pausedAt } = key;
    const settings = { name, environment, kind, scopes, allowedOrigins, allowedIps, expiresAt, pausedAt };
    const successor = await issueKey(tx, audit, editor.caller.accountId, settings);
    const graceEnd = fromNow(graceSeconds * SECOND);
    const sunsetAt = expiresAt && expiresAt < graceEnd ? expiresAt : graceEnd;
    // No grace is a revoke, which holds even on an instance whose clock runs behind.
    const rotation = { successorId: successor.id, sunsetAt, revokedAt: graceSeconds === 0 ? sunsetAt : null };
    await tx.apiKey.update({ where: { id }, data: rotation });
    await audit("key.rotated", key, rotation);
    return successor;
  });
}
