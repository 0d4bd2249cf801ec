import { pruneIfDue } from "@/lib/base/db/prune";
import type { AppError } from "@/lib/base/errors";
import { log } from "@/lib/base/telemetry/log";
import { recorder } from "@/lib/records/usage/recorder";
import type { Passage } from "./admission";
import type { Incoming } from "./exchange";

interface Finished {
  requestId: string;
  endpoint: string;
  status: number;
  startedAt: number;
  failure?: AppError;
}

/** Logs a request and counts it for its key. Nothing here is waited for. */
export function report(request: Incoming, passage: Passage, finished: Finished): void {
  const { requestId, endpoint, status, startedAt, failure } = finished;
  const { key, client, caller, refusal } = passage;
  const durationMs = Date.now() - startedAt;

  // Only what got past a rate limit is logged by default, so that a flood cannot fill the disk.
  const level = passage.meter.tightest?.allowed ? "info" : "debug";
  log()[level](
    { requestId, endpoint, status, code: failure?.code, durationMs, keyId: key?.id, address: client.address },
    "request",
  );

  const cause = refusal ?? failure;
  const writing =
    key &&
    recorder().record({
      requestId,
      key,
      endpoint,
      status,
      errorCode: failure?.code ?? null,
      // A BAD_REQUEST's message may quote the body, and the log keeps no bodies.
      reason: !cause || cause.code === "BAD_REQUEST" ? null : (cause.context.reason ?? cause.message),
      client,
      accepted: caller !== undefined,
      secretInBrowser: caller?.kind === "secretKey" && client.origin !== null,
      scopes: passage.scopes ?? [],
      startedAt,
      durationMs,
    });
  if (writing) request.waitUntil(writing);

  const pruning = caller && caller.kind !== "anonymous" && pruneIfDue();
  if (pruning) request.waitUntil(pruning);
}
