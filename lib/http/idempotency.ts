import { createHmac } from "node:crypto";
import { type AccountCaller, credentialIdOf, isOwner } from "@/lib/base/caller";
import { badRequest } from "@/lib/base/errors";
import { sha256 } from "@/lib/base/ids";
import { DAY, HOUR } from "@/lib/base/time";
import { type Claim, claimCall, type Keeping, type StoredAnswer } from "@/lib/records/idempotency/calls";
import { STRANGERS } from "@/lib/records/idempotency/room";
import type { Route, RouteContext } from "./declaration";
import { Content, isStream } from "./exchange";
import { type Outcome, runHandler } from "./outcome";

const MAX_KEY_LENGTH = 255;

/** Only the same client token can replay its call, and none lives longer than an hour. */
function keepingFor(caller: AccountCaller): Keeping {
  return {
    holder: isOwner(caller) ? (caller.key?.id ?? "owner") : STRANGERS,
    keptMs: caller.kind === "clientToken" ? HOUR : DAY,
  };
}

function revive({ contentType, body }: StoredAnswer): Outcome {
  return contentType ? new Content(contentType, body) : JSON.parse(Buffer.from(body).toString());
}

async function* recordStream(
  content: Content,
  chunks: AsyncIterable<string>,
  claim: Claim,
): AsyncGenerator<string> {
  let whole = "";
  try {
    for await (const chunk of chunks) {
      whole += chunk;
      yield chunk;
    }
    if (!content.failure()) await claim.keep({ contentType: content.type, body: Buffer.from(whole) });
  } finally {
    await claim.release();
  }
}

async function runAndKeep(route: Route, context: RouteContext, claim: Claim): Promise<Outcome> {
  let outcome: Outcome;
  try {
    outcome = await runHandler(route, context);
  } catch (error) {
    await claim.release();
    throw error;
  }
  if (!(outcome instanceof Content)) {
    await claim.keep({ contentType: null, body: Buffer.from(JSON.stringify(outcome)) });
  } else if (isStream(outcome.body)) {
    return new Content(outcome.type, recordStream(outcome, outcome.body, claim), outcome.failure);
  } else {
    await claim.keep({ contentType: outcome.type, body: Buffer.from(outcome.body) });
  }
  return outcome;
}

/** Runs the handler once for each `Idempotency-Key`. A failure is not kept, so it can be retried. */
export async function runOnce(route: Route, context: RouteContext): Promise<Outcome> {
  const key = context.request.header("idempotency-key");
  if (!key) return runHandler(route, context);
  if (key.length > MAX_KEY_LENGTH) {
    throw badRequest({ field: "Idempotency-Key", message: `Must be at most ${MAX_KEY_LENGTH} characters` });
  }

  const caller = context.caller as AccountCaller;
  // A stranger's credential must not replay what the owner, or another stranger, was told.
  const audience = isOwner(caller) ? "owner" : credentialIdOf(caller);
  const request = JSON.stringify([route.summary, context.id, context.body]);
  const claim = await claimCall(
    {
      accountId: caller.accountId,
      keyHash: sha256(`${audience}:${caller.environment}:${key}`),
      // Keyed, since a body may hold an avatar's password.
      requestHash: createHmac("sha256", key).update(request).digest("hex"),
      requestId: context.requestId,
    },
    keepingFor(caller),
    context.request.signal(),
  );
  if ("keep" in claim) return runAndKeep(route, context, claim);
  context.headers["idempotent-replayed"] = "true";
  return revive(claim);
}
