import { Agent, request as ask, type IncomingHttpHeaders, type RequestListener } from "node:http";
import { pipeline } from "node:stream";
import { log } from "@/lib/base/telemetry/log";
import { SECOND } from "@/lib/base/time";

export const PAGES_HOST = "127.0.0.1";

/** Set by the launcher for a Next.js that stands behind the Node host. */
export function servesPagesOnly(): boolean {
  return process.env.AVATARIUM_PAGES_ONLY === "1";
}

/** Without the headers that describe one connection. */
function endToEnd({
  connection: _connection,
  "keep-alive": _keepAlive,
  upgrade: _upgrade,
  expect: _expect,
  ...headers
}: IncomingHttpHeaders): IncomingHttpHeaders {
  return headers;
}

/** Passes requests on to Next.js. */
export function pagesAt(port: number): RequestListener {
  const agent = new Agent({ keepAlive: true, timeout: 4 * SECOND });
  return (request, response) => {
    const { method, url: path } = request;
    const asking = ask(
      { agent, host: PAGES_HOST, port, method, path, headers: endToEnd(request.headers) },
      (page) => {
        const { "transfer-encoding": _framing, ...headers } = endToEnd(page.headers);
        pipeline(page, response.writeHead(page.statusCode ?? 502, headers), () => {});
      },
    );
    asking.on("error", (error) => {
      if (response.headersSent || response.destroyed) return;
      log().warn({ err: error }, "Next.js did not answer");
      response.writeHead(503, { "retry-after": "1" }).end("This page is unavailable. Try again shortly.");
    });
    response.once("close", () => response.writableFinished || asking.destroy());
    request.pipe(asking);
  };
}
