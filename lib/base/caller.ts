import type { Environment, Plan } from "./fields";
import type { Scope } from "./scopes";

/** What a request needs to know of the key behind it. */
export interface KeyGrant {
  id: string;
  accountId: string;
  allowedOrigins: string[];
  allowedIps: string[];
  sunsetAt: Date | null;
}

/** Who a verified Firebase token says its bearer is. */
export interface Identity {
  firebaseUid: string;
  email: string | null;
  name: string | null;
  signedInAt: Date;
}

interface Authenticated {
  accountId: string;
  plan: Plan;
  environment: Environment;
  scopes: readonly Scope[];
}

export interface SignedInCaller extends Authenticated, Identity {
  kind: "jwt";
  key?: undefined;
}

export interface KeyCaller<Kind = "secretKey" | "browserKey"> extends Authenticated {
  kind: Kind;
  key: KeyGrant;
}

export interface TokenCaller extends Authenticated {
  kind: "clientToken";
  tokenId: string;
  avatarId: string;
  /** Absent for the visitor of an avatar's page. */
  key?: KeyGrant;
}

export interface AnonymousCaller {
  kind: "anonymous";
  key?: undefined;
}

export type AccountCaller = SignedInCaller | KeyCaller<"secretKey"> | KeyCaller<"browserKey"> | TokenCaller;
export type Caller = AccountCaller | AnonymousCaller;
export type CallerKind = Caller["kind"];

export const ANONYMOUS: AnonymousCaller = { kind: "anonymous" };

/** Callers that speak for the account's owner. */
export const OWNERS = ["jwt", "secretKey"] as const;
export const ANY_CREDENTIAL = [...OWNERS, "browserKey", "clientToken"] as const;

/** False for credentials that sit in a stranger's browser. */
export function isOwner(caller: Caller): caller is SignedInCaller | KeyCaller<"secretKey"> {
  return caller.kind === "jwt" || caller.kind === "secretKey";
}

/** The id of the key or client token in use. */
export function credentialIdOf(caller: AccountCaller): string | null {
  return caller.kind === "clientToken" ? caller.tokenId : (caller.key?.id ?? null);
}
