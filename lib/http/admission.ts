import { isOperator } from "@/lib/access/accounts/account";
import { authenticate } from "@/lib/auth/authenticate";
import { checkPlace, requireKind } from "@/lib/auth/permissions";
import { ANONYMOUS, type Caller, type SignedInCaller } from "@/lib/base/caller";
import { type AppError, accountSuspended, forbidden } from "@/lib/base/errors";
import { networkOf } from "@/lib/base/network/addresses";
import type { Client } from "@/lib/base/network/client";
import { requireRole } from "@/lib/base/roles";
import type { Scope } from "@/lib/base/scopes";
import type { Meter } from "@/lib/records/limits/meter";
import { multiplied, POLICIES, policyOfKey } from "@/lib/records/limits/policies";
import type { Attribution } from "@/lib/records/usage/sources";
import { isPublic, type Route } from "./declaration";
import type { Incoming } from "./exchange";

/** What is learned about a request on its way, for its headers and its usage record. */
export interface Passage {
  requestId: string;
  startedAt: number;
  /** From `performance.now()`, since most answers take under a millisecond. */
  timer: number;
  client: Client;
  meter: Meter;
  whose?: Attribution;
  /** Why the credential was refused, which a 429 would otherwise hide from its owner. */
  refusal?: AppError;
  /** Set once the credential has been accepted. */
  caller?: Caller;
  scopes?: readonly Scope[];
}

function chargeCaller(caller: Caller, network: string, meter: Meter): Promise<void> {
  if (caller.kind === "anonymous") return meter.charge(POLICIES.anonymous, network);
  if (caller.kind === "jwt") return meter.charge(POLICIES.jwt, caller.userId);
  if (caller.kind !== "clientToken") return meter.charge(policyOfKey(caller.plan, caller.key), caller.key.id);
  if (caller.key) return meter.charge(policyOfKey(caller.plan, caller.key), caller.key.id);
  // The address's own share first, so that its refused calls cost the other visitors nothing.
  return meter
    .charge(multiplied(POLICIES.free, caller.visit?.visitorsPerAddress ?? 1), `${caller.avatarId}:${network}`)
    .then(() => meter.charge(POLICIES[caller.plan], caller.avatarId));
}

function permitSignIn(caller: SignedInCaller, route: Route, method: string): void {
  if (route.operator && !isOperator(caller)) {
    throw forbidden("This route is for the server's operator.");
  }
  if (route.ofUser) return;
  requireRole(caller.role, route.role ?? "owner");
  if (caller.suspended && !(route.whileSuspended ?? (method === "GET" || method === "HEAD")))
    throw accountSuspended();
}

function permit(caller: Caller, route: Route, method: string): void {
  if (caller.kind !== "anonymous" && caller.kind !== "jwt" && caller.suspended) throw accountSuspended();
  requireKind(caller, route.callers);
  if (caller.kind === "jwt") permitSignIn(caller, route, method);
  if (caller.kind === "managementKey" && route.liveManagementOnly && caller.environment !== "live") {
    throw forbidden("This route takes a live management key, not a test one.");
  }
}

/** Credential, rate limit, permission: gives the caller, or throws the refusal. */
export async function admit(route: Route, request: Incoming, passage: Passage): Promise<Caller> {
  if (route.unlimited) return ANONYMOUS;
  const { client, meter } = passage;
  const network = networkOf(client.address);
  const forgiving = route.ignoresBadCredential || isPublic(route);
  if (route.attemptLimit) await meter.charge(route.attemptLimit, network);

  const verdict = await authenticate(request.header("authorization"), {
    client,
    accountId: route.ofUser || forgiving ? null : request.header("avatarium-account"),
    beforeCreating: () => meter.take(POLICIES.signup, network),
  });
  if (verdict.refusal) {
    if (!forgiving) Object.assign(passage, { whose: verdict.whose, refusal: verdict.refusal });
    await (verdict.userId
      ? meter.charge(POLICIES.jwt, verdict.userId)
      : chargeCaller(ANONYMOUS, network, meter));
    if (forgiving) return ANONYMOUS;
    throw verdict.refusal;
  }

  const { caller } = verdict;
  passage.whose = verdict.whose;
  passage.refusal = caller.key && checkPlace(caller.key, client);
  if (caller.key && passage.refusal) {
    // Counted apart, so that a thief elsewhere cannot drain the bucket of the key's rightful user.
    await meter.charge(POLICIES[caller.plan], `${caller.key.id}:elsewhere`);
    if (forgiving) return ANONYMOUS;
    throw passage.refusal;
  }

  passage.caller = caller;
  await chargeCaller(caller, network, meter);
  if (forgiving && !route.callers.includes(caller.kind)) return ANONYMOUS;
  permit(caller, route, request.method);
  return caller;
}
