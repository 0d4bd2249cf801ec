import { randomUUID } from "node:crypto";
import { z } from "zod";
import { type AccountCaller, credentialIdOf, isOwner } from "@/lib/base/caller";
import { db } from "@/lib/base/db/client";
import type { Conversation as StoredConversation } from "@/lib/base/db/generated/client";
import { AppError, notFound } from "@/lib/base/errors";
import { newId } from "@/lib/base/ids";
import { olderThan, type Page, type PageQuery, toPage } from "@/lib/base/paging";
import { DEFAULT_PRESET } from "@/lib/talk/avatars/presets";
import { getPersona } from "@/lib/talk/avatars/read";
import type { Conversation, ConversationWithMessages, NewConversation } from "./schemas";

type ConversationView = z.input<typeof Conversation>;

const Uuid = z.uuid();

function present(caller: AccountCaller, conversation: StoredConversation): ConversationView {
  return {
    ...conversation,
    status: conversation.endedAt ? "ended" : "active",
    systemPrompt: isOwner(caller) ? conversation.systemPrompt : undefined,
  };
}

/** The one gate to a conversation: same account, same environment, and for a stranger, their own. */
export async function findConversation(caller: AccountCaller, id: string): Promise<StoredConversation> {
  const { accountId, environment } = caller;
  const conversation =
    Uuid.safeParse(id).success &&
    (await db().conversation.findUnique({ where: { id, accountId, environment } }));
  if (!conversation || !(isOwner(caller) || conversation.startedBy === credentialIdOf(caller))) {
    throw notFound("Conversation");
  }
  return conversation;
}

export async function startConversation(
  caller: AccountCaller,
  input: z.output<typeof NewConversation>,
): Promise<ConversationView> {
  if (input.systemPrompt !== undefined && !isOwner(caller)) {
    throw new AppError("FORBIDDEN", "Only a secret key or a sign-in token may set a system prompt.");
  }
  const avatarId = input.avatarId ?? (caller.kind === "clientToken" ? caller.avatarId : DEFAULT_PRESET.id);
  await getPersona(caller, avatarId);
  const { accountId, environment } = caller;
  const ids = { id: randomUUID(), position: newId("pos"), startedBy: credentialIdOf(caller) };
  return present(
    caller,
    await db().conversation.create({ data: { ...input, ...ids, accountId, environment, avatarId } }),
  );
}

export async function listConversations(
  caller: AccountCaller,
  { limit, cursor }: PageQuery,
): Promise<Page<ConversationView>> {
  const rows = await db().conversation.findMany({
    where: {
      accountId: caller.accountId,
      environment: caller.environment,
      position: olderThan(cursor, "pos"),
    },
    orderBy: { position: "desc" },
    take: limit + 1,
  });
  const { items, nextCursor } = toPage(rows, limit, (row) => row.position);
  return { items: items.map((row) => present(caller, row)), nextCursor };
}

export async function readConversation(
  caller: AccountCaller,
  id: string,
): Promise<z.input<typeof ConversationWithMessages>> {
  const conversation = await findConversation(caller, id);
  const messages = await db().message.findMany({
    where: { conversationId: id, position: { lt: conversation.messageCount } },
    orderBy: { position: "asc" },
  });
  return { ...present(caller, conversation), messages };
}

export async function endConversation(caller: AccountCaller, id: string): Promise<ConversationView> {
  await findConversation(caller, id);
  await db().conversation.updateMany({ where: { id, endedAt: null }, data: { endedAt: new Date() } });
  return present(caller, await findConversation(caller, id));
}

export async function deleteConversation(caller: AccountCaller, id: string): Promise<ConversationView> {
  await findConversation(caller, id);
  return present(caller, await db().conversation.delete({ where: { id } }));
}
