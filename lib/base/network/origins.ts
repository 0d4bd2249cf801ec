import { pastedList } from "@/lib/base/fields";

// Tighter than a URL's host, since these are also written into a Content-Security-Policy header.
const HOST = /^(?:[a-z0-9_-]+(?:\.[a-z0-9_-]+)*|\[[0-9a-f:]+\])$/;

/** An allow-list entry: an origin, or one with `*.` before a domain. */
export function normalizeOriginRule(entry: string): string | undefined {
  const [, scheme, wildcard = "", authority] = /^(https?:\/\/)(\*\.)?([^/\\?#@]+)\/*$/i.exec(entry) ?? [];
  const url = authority ? URL.parse(`${scheme}${authority}`) : null;
  if (!url || url.host.length > 260 || !HOST.test(url.hostname)) return undefined;
  const isDomain = url.hostname === "localhost" || /\.[a-z][^.]*$/.test(url.hostname);
  return wildcard && !isDomain ? undefined : `${url.protocol}//${wildcard}${url.host}`;
}

export const OriginRules = pastedList(
  normalizeOriginRule,
  "an origin such as https://example.com or https://*.example.com",
);

function matchesRule(origin: string, rule: string): boolean {
  const [scheme = "", domain] = rule.split("*");
  return domain === undefined ? origin === rule : origin.startsWith(scheme) && origin.endsWith(domain);
}

/** With any rule set, a request that names no origin is refused. */
export function isOriginAllowed(origin: string | null, rules: readonly string[]): boolean {
  if (rules.length === 0) return true;
  const normalized = origin && !origin.includes("*") ? normalizeOriginRule(origin) : undefined;
  return normalized !== undefined && rules.some((rule) => matchesRule(normalized, rule));
}
