import { authenticate } from "@/lib/auth/authenticate";
import { checkPlace, requireKind } from "@/lib/auth/permissions";
import { ANONYMOUS, type Caller, type KeyGrant } from "@/lib/base/caller";
import type { AppError } from "@/lib/base/errors";
import { networkOf } from "@/lib/base/network/addresses";
import type { Client } from "@/lib/base/network/client";
import type { Scope } from "@/lib/base/scopes";
import type { Meter } from "@/lib/records/limits/meter";
import { POLICIES } from "@/lib/records/limits/policies";
import { isPublic, type Route } from "./declaration";
import type { Incoming } from "./exchange";

/** What is learned about a request on its way, for its headers and its usage record. */
export interface Passage {
  client: Client;
  meter: Meter;
  /** The key behind the request, even if it was refused. */
  key?: KeyGrant;
  /** Why the credential was refused, which a 429 would otherwise hide from the key's owner. */
  refusal?: AppError;
  /** Set once the credential has been accepted. */
  caller?: Caller;
  scopes?: readonly Scope[];
}

async function chargeCaller(caller: Caller, network: string, meter: Meter): Promise<void> {
  if (caller.kind === "anonymous") return meter.charge(POLICIES.anonymous, network);
  if (caller.kind === "jwt") return meter.charge(POLICIES.jwt, caller.accountId);
  if (caller.kind !== "clientToken") return meter.charge(POLICIES[caller.plan], caller.key.id);
  if (caller.key) return meter.charge(POLICIES[caller.plan], caller.key.id);
  // The visitor's own share first, so that one address's refused calls cost the others nothing.
  await meter.charge(POLICIES.free, `${caller.avatarId}:${network}`);
  return meter.charge(POLICIES[caller.plan], caller.avatarId);
}

/** Credential, rate limit, permission: gives the caller, or throws the refusal. */
export async function admit(route: Route, request: Incoming, passage: Passage): Promise<Caller> {
  if (route.unlimited) return ANONYMOUS;
  const { client, meter } = passage;
  const network = networkOf(client.address);
  if (route.attemptLimit) await meter.charge(route.attemptLimit, network);

  const verdict = await authenticate(request.header("authorization"), {
    client,
    beforeCreating: () => meter.take(POLICIES.signup, network),
  });
  if (verdict.refusal) {
    if (!isPublic(route)) Object.assign(passage, verdict);
    await chargeCaller(ANONYMOUS, network, meter);
    if (isPublic(route)) return ANONYMOUS;
    throw verdict.refusal;
  }

  const { caller } = verdict;
  passage.key = caller.key;
  passage.refusal = caller.key && checkPlace(caller.key, client);
  if (caller.key && passage.refusal) {
    // Counted apart, so that a thief elsewhere cannot drain the bucket of the key's rightful user.
    await meter.charge(POLICIES[caller.plan], `${caller.key.id}:elsewhere`);
    if (isPublic(route)) return ANONYMOUS;
    throw passage.refusal;
  }

  passage.caller = caller;
  await chargeCaller(caller, network, meter);
  if (isPublic(route)) return ANONYMOUS;
  requireKind(caller, route.callers);
  return caller;
}
