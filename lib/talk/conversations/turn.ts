import { db } from "@/lib/base/db/client";
import type { Conversation, Message } from "@/lib/base/db/generated/client";
import { keepRenewing, leaseEnd, waitForLease } from "@/lib/base/db/lease";
import { AppError } from "@/lib/base/errors";
import { newId } from "@/lib/base/ids";
import { log } from "@/lib/base/telemetry/log";

const MAX_MESSAGES = 500;
const HISTORY_MESSAGES = 20;
const HISTORY_LENGTH = 16_000;
const TITLE_LENGTH = 80;

/** The sole right to add to a conversation, from reading its history to saving the reply. */
export interface Turn {
  /** The latest whole exchanges that fit in a prompt, oldest first. */
  history(): Promise<Pick<Message, "role" | "content">[]>;
  /** Saves the message and its reply together, and gives the reply. */
  save(message: string, reply: string): Promise<Message>;
  /** Gives the turn up unsaved. Never rejects. */
  abandon(): Promise<void>;
}

function requireOpen({ endedAt, messageCount }: Conversation): void {
  if (endedAt) throw new AppError("CONFLICT", "This conversation has ended.");
  if (messageCount + 2 > MAX_MESSAGES) {
    throw new AppError("CONFLICT", `A conversation holds at most ${MAX_MESSAGES} messages. Start a new one.`);
  }
}

async function readHistory(conversationId: string): ReturnType<Turn["history"]> {
  const newestFirst = await db().message.findMany({
    where: { conversationId },
    select: { role: true, content: true },
    orderBy: { position: "desc" },
    take: HISTORY_MESSAGES,
  });
  let length = 0;
  const fitting = newestFirst.filter(({ content }) => {
    length += content.length;
    return length <= HISTORY_LENGTH;
  });
  return fitting.slice(0, fitting.length - (fitting.length % 2)).reverse();
}

function holdTurn({ id, title, messageCount: position }: Conversation, turnId: string): Turn {
  const startedAt = new Date();
  const held = { id, turnId };
  const released = { turnId: null, turnEndsAt: null };
  const stopRenewing = keepRenewing((turnEndsAt) =>
    db().conversation.updateMany({ where: held, data: { turnEndsAt } }),
  );

  function save(message: string, reply: string): Promise<Message> {
    stopRenewing();
    return db().$transaction(async (tx) => {
      const { count } = await tx.conversation.updateMany({
        where: { ...held, endedAt: null },
        data: {
          ...released,
          messageCount: position + 2,
          title: title ?? [...message].slice(0, TITLE_LENGTH).join(""),
        },
      });
      if (count === 0)
        throw new AppError("CONFLICT", "This conversation ended or moved on while the reply was written.");
      await tx.message.create({
        data: {
          conversationId: id,
          id: newId("msg"),
          position,
          role: "user",
          content: message,
          createdAt: startedAt,
        },
      });
      return tx.message.create({
        data: {
          conversationId: id,
          id: newId("msg"),
          position: position + 1,
          role: "assistant",
          content: reply,
        },
      });
    });
  }

  async function abandon(): Promise<void> {
    stopRenewing();
    await db()
      .conversation.updateMany({ where: held, data: released })
      .catch((error) => log().warn({ err: error }, "A turn could not be released, and will lapse"));
  }

  return { history: () => readHistory(id), save, abandon };
}

/** Waits for the turn before, on any instance, without holding a connection. */
export function takeTurn(id: string, signal: AbortSignal): Promise<Turn> {
  const turnId = newId("turn");
  async function attempt(): Promise<Turn | undefined> {
    const conversation = await db().conversation.findUniqueOrThrow({ where: { id } });
    requireOpen(conversation);
    const { messageCount, turnEndsAt } = conversation;
    if (turnEndsAt && turnEndsAt > new Date()) return undefined;
    const { count } = await db().conversation.updateMany({
      where: { id, messageCount, turnEndsAt },
      data: { turnId, turnEndsAt: leaseEnd() },
    });
    return count === 1 ? holdTurn(conversation, turnId) : undefined;
  }
  return waitForLease(attempt, "Another message in this conversation is still being answered.", signal);
}
