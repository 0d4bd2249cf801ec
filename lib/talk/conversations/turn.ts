import { keepRenewing, leaseEnd, waitForLease } from "@/lib/base/db/lease";
import { requestPool } from "@/lib/base/db/pool";
import { conflict, notFound } from "@/lib/base/errors";
import { newId } from "@/lib/base/ids";
import { log } from "@/lib/base/telemetry/log";
import { boundedHistory, HISTORY_MESSAGES, type Said } from "@/lib/talk/replies/prompt";

export const MAX_MESSAGES = 500;

/** The sole right to add to a conversation, from reading its history to saving the reply, which ends it. */
export interface Turn {
  id: string;
  /** The latest whole exchanges that fit in a prompt, oldest first. */
  history: Said[];
  stopRenewing(): void;
  /** Gives the turn up unsaved. Never rejects. */
  abandon(): Promise<void>;
}

interface Standing {
  endedAt: Date | null;
  messageCount: number;
}

// The count must be the one that this statement saw, or the history would lack a turn saved meanwhile.
const TAKE = `
  WITH seen AS (SELECT ended_at, message_count FROM conversations WHERE id = $1),
  taken AS (
    UPDATE conversations c SET turn_id = $2, turn_ends_at = $3 FROM seen
    WHERE c.id = $1 AND c.message_count = seen.message_count AND c.message_count + 2 <= ${MAX_MESSAGES}
      AND c.ended_at IS NULL AND (c.turn_ends_at IS NULL OR c.turn_ends_at <= $4)
    RETURNING c.message_count)
  SELECT ended_at AS "endedAt", message_count AS "messageCount", (
    SELECT (
      SELECT coalesce(json_agg(json_build_object('role', role, 'content', content) ORDER BY position), '[]')
      FROM messages WHERE conversation_id = $1 AND position >= taken.message_count - ${HISTORY_MESSAGES})
    FROM taken) AS history
  FROM seen`;

const SET_LEASE = "UPDATE conversations SET turn_id = $3, turn_ends_at = $4 WHERE id = $1 AND turn_id = $2";

export function requireOpen({ endedAt, messageCount }: Standing): void {
  if (endedAt) throw conflict("This conversation has ended.");
  if (messageCount + 2 > MAX_MESSAGES) {
    throw conflict(`A conversation holds at most ${MAX_MESSAGES} messages. Start a new one.`);
  }
}

function holdTurn(conversationId: string, id: string, history: Said[]): Turn {
  const stopRenewing = keepRenewing((until) =>
    requestPool().query(SET_LEASE, [conversationId, id, id, until]),
  );
  async function abandon(): Promise<void> {
    stopRenewing();
    await requestPool()
      .query(SET_LEASE, [conversationId, id, null, null])
      .catch((error) => log().warn({ err: error }, "A turn could not be released, and will lapse"));
  }
  return { id, history: boundedHistory(history), stopRenewing, abandon };
}

/** Waits for the turn before, on any instance, without holding a connection. */
export function takeTurn(conversationId: string, signal: AbortSignal): Promise<Turn> {
  const id = newId("turn");
  async function attempt(): Promise<Turn | undefined> {
    const values = [conversationId, id, leaseEnd(), new Date()];
    const [found] = (await requestPool().query<Standing & { history: Said[] | null }>(TAKE, values)).rows;
    if (!found) throw notFound("Conversation");
    requireOpen(found);
    return found.history ? holdTurn(conversationId, id, found.history) : undefined;
  }
  return waitForLease(attempt, "Another message in this conversation is still being answered.", signal);
}
