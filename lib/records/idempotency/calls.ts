import { db } from "@/lib/base/db/client";
import { keepRenewing, leaseEnd, waitForLease } from "@/lib/base/db/lease";
import { AppError } from "@/lib/base/errors";
import { log } from "@/lib/base/telemetry/log";
import { DAY, fromNow } from "@/lib/base/time";

// Speech makes answers of megabytes, which a day of calls could turn into a full disk.
const LARGE_ANSWER_BYTES = 64 * 1024;
const LARGE_BYTES_PER_ACCOUNT = 128 * 1024 * 1024;

interface Call {
  accountId: string;
  keyHash: string;
  requestHash: string;
  requestId: string;
}

export interface StoredAnswer {
  /** Null for the JSON envelope's data. */
  contentType: string | null;
  body: Uint8Array<ArrayBuffer>;
}

/** The right to run a call. Neither method rejects: the call's own result matters more. */
export interface Claim {
  keep(answer: StoredAnswer): Promise<void>;
  /** Frees the key for a retry, unless an answer was kept. */
  release(): Promise<void>;
}

function dropOldestLargeAnswers(accountId: string): Promise<number> {
  return db().$executeRaw`
    UPDATE idempotent_calls SET body = NULL WHERE account_id = ${accountId} AND key_hash IN (
      SELECT key_hash FROM (
        SELECT key_hash, sum(length(body)) OVER (ORDER BY expires_at DESC) AS bytes
        FROM idempotent_calls WHERE account_id = ${accountId} AND length(body) > ${LARGE_ANSWER_BYTES}
      ) newest_first WHERE bytes > ${LARGE_BYTES_PER_ACCOUNT})`;
}

function holdClaim(call: Call): Claim {
  const where = { ...call, finished: false };
  const stopRenewing = keepRenewing((expiresAt) =>
    db().idempotentCall.updateMany({ where, data: { expiresAt } }),
  );
  let settled = false;
  async function settle(write: () => Promise<unknown>): Promise<void> {
    if (settled) return;
    settled = true;
    stopRenewing();
    await write().catch((err) =>
      log().error({ requestId: call.requestId, err }, "An idempotent call was not saved"),
    );
  }
  return {
    keep: (answer) =>
      settle(async () => {
        await db().idempotentCall.updateMany({
          where,
          data: { ...answer, finished: true, expiresAt: fromNow(DAY) },
        });
        if (answer.body.length > LARGE_ANSWER_BYTES) await dropOldestLargeAnswers(call.accountId);
      }),
    release: () => settle(() => db().idempotentCall.deleteMany({ where })),
  };
}

async function tryClaim(call: Call): Promise<Claim | StoredAnswer | undefined> {
  const id = { accountId: call.accountId, keyHash: call.keyHash };
  const earlier = await db().idempotentCall.findUnique({ where: { accountId_keyHash: id } });
  if (!earlier || earlier.expiresAt <= new Date()) {
    if (earlier) await db().idempotentCall.deleteMany({ where: { ...id, expiresAt: { lte: new Date() } } });
    const { count } = await db().idempotentCall.createMany({
      data: { ...call, expiresAt: leaseEnd() },
      skipDuplicates: true,
    });
    return count === 1 ? holdClaim(call) : undefined;
  }
  if (earlier.requestHash !== call.requestHash) {
    throw new AppError("CONFLICT", "This Idempotency-Key was already used with a different request.");
  }
  if (!earlier.finished) return undefined;
  if (!earlier.body)
    throw new AppError("CONFLICT", "This request was carried out, but its audio is no longer kept.");
  return { contentType: earlier.contentType, body: earlier.body };
}

/** Gives the right to run the call, or the answer of the same call made earlier, waiting for it if need be. */
export function claimCall(call: Call, signal: AbortSignal): Promise<Claim | StoredAnswer> {
  return waitForLease(() => tryClaim(call), "A request with this Idempotency-Key is still running.", signal);
}
