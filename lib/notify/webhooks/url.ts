import { config } from "@/lib/base/config/config";
import { badRequest } from "@/lib/base/errors";
import { fixedAddresses, reachableAddresses } from "./addresses";

function badUrl(message: string): Error {
  return badRequest({ field: "url", message });
}

/** Refuses early what could never be delivered to. Each connection is checked again, since a name can move. */
export async function acceptUrl(text: string): Promise<string> {
  const url = URL.parse(text);
  if (!url || !["https:", "http:"].includes(url.protocol))
    throw badUrl("Must be a URL that starts with https://");
  if (url.username || url.password) throw badUrl("Must not hold a user name or a password");
  url.hash = "";
  if (url.protocol === "https:" && !fixedAddresses(url.hostname)) return url.href;

  const allowed = config().webhookAllowedAddresses;
  const isHopeless = url.protocol === "http:" && allowed.length === 0;
  if (isHopeless || !(await reachableAddresses(url, allowed).catch(() => false))) {
    throw badUrl(
      "Must be HTTPS and at a public address, unless the operator lists it in WEBHOOK_ALLOWED_ADDRESSES",
    );
  }
  return url.href;
}
