import type { Key } from "@/lib/access/keys/schemas";
import { SCOPES } from "@/lib/base/scopes";
import { DAY, fromNow } from "@/lib/base/time";
import { toLocalInput } from "../ui/time";

/** A key's restrictions as the form holds them. */
export interface Restrictions {
  access: "full" | "read" | "custom";
  scopes: string[];
  /** "never", "keep", "date", or a number of days. */
  expiry: string;
  /** In the browser's zone, as a datetime-local input gives it. */
  date: string;
  allowedOrigins: string;
  allowedIps: string;
}

const READ_SCOPES = SCOPES.filter((scope) => scope.endsWith(":read"));

export function accessOf(scopes: string[]): Restrictions["access"] {
  const isExactly = (set: readonly string[]): boolean =>
    scopes.length === set.length && set.every((scope) => scopes.includes(scope));
  return isExactly(SCOPES) ? "full" : isExactly(READ_SCOPES) ? "read" : "custom";
}

export function restrictionsOf(key?: Key): Restrictions {
  const scopes = key?.scopes ?? [...SCOPES];
  const date = key?.expiresAt ? new Date(key.expiresAt) : fromNow(30 * DAY);
  return {
    access: accessOf(scopes),
    scopes,
    expiry: key?.expiresAt ? "keep" : "never",
    date: toLocalInput(date),
    allowedOrigins: key?.allowedOrigins.join("\n") ?? "",
    allowedIps: key?.allowedIps.join("\n") ?? "",
  };
}

function expiryOf({ expiry, date }: Restrictions): Date | null | undefined {
  if (expiry === "keep") return undefined;
  if (expiry === "never") return null;
  return expiry === "date" ? new Date(date) : fromNow(Number(expiry) * DAY);
}

/** The lists go as they were pasted. The server reads them, and names any bad entry. */
export function toRequest(restrictions: Restrictions): object {
  const { access, scopes, allowedOrigins, allowedIps } = restrictions;
  return {
    scopes: { full: SCOPES, read: READ_SCOPES, custom: scopes }[access],
    expiresAt: expiryOf(restrictions),
    allowedOrigins,
    allowedIps,
  };
}
