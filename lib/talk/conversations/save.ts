import type { z } from "zod";
import type { AccountCaller } from "@/lib/base/caller";
import { type Connection, query } from "@/lib/base/db/connection";
import type { Conversation } from "@/lib/base/db/generated/client";
import { requestPool } from "@/lib/base/db/pool";
import { inTransaction } from "@/lib/base/db/rows";
import { conflict } from "@/lib/base/errors";
import { toStorable } from "@/lib/base/fields";
import { newId } from "@/lib/base/ids";
import { isWanted, raiseEvents } from "@/lib/records/events/raise";
import type { Written } from "@/lib/talk/replies/live";
import type { Reply } from "./message-schemas";
import { MAX_MESSAGES } from "./turn";

export type SavedReply = z.input<typeof Reply>;

interface Exchange {
  message: string;
  askedAt: Date;
  reply: Written;
  /** The sandbox takes no turn: it reads no history, and this statement's row lock keeps its order. */
  turnId?: string;
}

const TITLE_LENGTH = 80;

const SAVE = `
  WITH moved AS (
    UPDATE conversations
    SET message_count = message_count + 2, title = coalesce(title, left($4, ${TITLE_LENGTH})),
        turn_id = NULL, turn_ends_at = NULL
    WHERE id = $1 AND ($2::text IS NULL OR turn_id = $2) AND ended_at IS NULL
      AND message_count + 2 <= ${MAX_MESSAGES}
    RETURNING message_count)
  INSERT INTO messages (conversation_id, position, id, role, content, created_at, finish_reason)
  SELECT $1, message_count - back, id, role, content, created_at, finish_reason
  FROM moved, (VALUES
    (2, $3::text, 'user'::message_role, $4::text, $5::timestamptz, NULL),
    (1, $6, 'assistant', $7, $8, $9)
  ) AS said (back, id, role, content, created_at, finish_reason)
  RETURNING id`;

/** Saves a message and its reply together, and ends their turn. */
export async function saveExchange(
  caller: AccountCaller,
  { id: conversationId, avatarId, environment }: Conversation,
  { message, askedAt, reply: { text, finishReason }, turnId }: Exchange,
): Promise<SavedReply> {
  const said = { id: newId("msg"), role: "user", content: message, createdAt: askedAt } as const;
  const reply = {
    id: newId("msg"),
    role: "assistant",
    content: toStorable(text),
    createdAt: new Date(),
  } as const;
  const both = [said, reply];

  async function insert(connection: Connection): Promise<void> {
    const columns = both.flatMap(({ id, content, createdAt }) => [id, content, createdAt]);
    const saved = await query(connection, SAVE, [conversationId, turnId, ...columns, finishReason]);
    if (saved.length === 0)
      throw conflict("This conversation ended or moved on while the reply was written.");
  }

  if (isWanted(caller, "message.created")) {
    const where = { conversationId, avatarId, environment };
    const events = both.map((each) => ({ type: "message.created" as const, data: { ...each, ...where } }));
    await inTransaction((tx) => insert(tx).then(() => raiseEvents(tx, caller, ...events)));
  } else {
    await insert(requestPool());
  }
  return { ...reply, conversationId, finishReason, sandbox: environment === "test" };
}
