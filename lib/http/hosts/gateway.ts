import { createServer, type IncomingMessage, type Server } from "node:http";
import { MINUTE } from "@/lib/base/time";
import type { Resource } from "@/lib/http/declaration";
import type { Incoming } from "@/lib/http/exchange";
import { forwardAuth } from "@/lib/http/forward-auth";
import { liveness, readiness } from "@/lib/http/health";
import { answer } from "@/lib/http/pipeline";

const VERIFY: Resource = { path: "/v1/auth/verify", routes: { GET: forwardAuth } };
const HEALTH: Resource = { path: "/v1/health", routes: { GET: liveness } };
const UNKNOWN: Resource = { path: "", routes: {} };

const RESOURCES = new Map<string, Resource>([
  ["/v1/auth/verify", VERIFY],
  ["/api/v1/auth/verify", VERIFY],
  ["/health", HEALTH],
  ["/v1/health", HEALTH],
  ["/api/v1/health", HEALTH],
  ["/ready", { path: "/ready", routes: { GET: readiness } }],
]);

/** These routes read no body, stream nothing and run in a process that is never frozen. */
function toIncoming(request: IncomingMessage): Incoming {
  return {
    method: request.method ?? "GET",
    url: request.url ?? "/",
    params: {},
    peer: request.socket.remoteAddress,
    header: (name) => (request.headers[name] as string | undefined) ?? null,
    body: () => null,
    signal: () => new AbortController().signal,
    waitUntil: () => {},
  };
}

/** Forward auth and the health routes on plain Node. */
export function createGateway(): Server {
  // Longer than proxies keep an idle connection, so that we never close one as they reuse it.
  return createServer({ keepAliveTimeout: 2 * MINUTE }, async (request, response) => {
    const incoming = toIncoming(request);
    const resource = RESOURCES.get(incoming.url.split("?", 1)[0] ?? "") ?? UNKNOWN;
    const { status, headers, body } = await answer(resource, incoming);
    const text = typeof body === "string" ? body : undefined;
    if (text) headers["content-length"] = String(Buffer.byteLength(text));
    response.writeHead(status, headers).end(text);
  });
}
