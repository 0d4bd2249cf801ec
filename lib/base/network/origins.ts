import { pastedList } from "@/lib/base/fields";

// Tighter than a URL's host, since these are also written into a Content-Security-Policy header.
const HOST = /^(?:[a-z0-9_-]+(?:\.[a-z0-9_-]+)*|\[[0-9a-f:]+\])$/;

// These never appear in an Origin header. The last is a mistyped http or https.
const NO_APP_SCHEME = /^(?:file|data|blob|about|javascript|ftp|wss?|h+t*p*t*s*|t+ps?)$/;

/** An app's web view or a browser extension, such as `capacitor://localhost`. */
function normalizeAppOrigin(entry: string): string | undefined {
  const [, scheme = "", host = "", port = ""] =
    /^([a-z][a-z0-9+.-]{0,63}):\/\/([^/:]{1,253})(:\d{1,5})?\/*$/.exec(entry.toLowerCase()) ?? [];
  return HOST.test(host) && !NO_APP_SCHEME.test(scheme) ? `${scheme}://${host}${port}` : undefined;
}

/** An allow-list entry: an origin, or a web origin with `*.` before a domain. */
export function normalizeOriginRule(entry: string): string | undefined {
  const [, scheme, wildcard = "", authority] = /^(https?:\/\/)(\*\.)?([^/\\?#@]+)\/*$/i.exec(entry) ?? [];
  if (!scheme) return normalizeAppOrigin(entry);
  const url = URL.parse(`${scheme}${authority}`);
  if (!url || url.host.length > 260 || !HOST.test(url.hostname)) return undefined;
  const isDomain = url.hostname === "localhost" || /\.[a-z][^.]*$/.test(url.hostname);
  return wildcard && !isDomain ? undefined : `${url.protocol}//${wildcard}${url.host}`;
}

export const OriginRules = pastedList(
  normalizeOriginRule,
  "an origin such as https://example.com, https://*.example.com or capacitor://localhost",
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
