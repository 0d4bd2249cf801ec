// The app's process: plain Node answers the API, and hands pages to Next.js on the same port.
import http, { type RequestListener } from "node:http";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { loadResources } from "@/app/api/v1/catalog";
import { startJobs, stopJobs } from "@/lib/background/jobs";
import { db } from "@/lib/base/db/client";
import { nextHost, prepareRequest } from "@/lib/http/hosts/next-server";
import { serveOnNode } from "@/lib/http/hosts/node";
import { BUILD_FOLDER } from "../launch";
import { PROBES } from "../probes";

const resources = [...(await loadResources()), ...PROBES];
const { createServer } = http;

function createSharedServer(...args: unknown[]): http.Server {
  // Options may come before it.
  const nextListener = args.at(-1) as RequestListener;
  http.createServer = createServer;
  const server = createServer();
  const close = serveOnNode(server, resources, (request, response) => {
    prepareRequest(request);
    nextListener(request, response);
  });
  // Nothing here takes a WebSocket, and Next would swallow a request that only offers an upgrade, as Java's do.
  server.once("listening", () => server.removeAllListeners("upgrade"));
  // Ctrl-C brings one signal from the terminal and another from the launcher.
  new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve))
    .then(() => Promise.all([close(), stopJobs()]))
    .then(() => process.exit(0));
  return server;
}

// Made before a page asks for it, so that the API does not run on Next's copy of the client.
db();
startJobs();
nextHost().isBehindNode = true;
process.env.NEXT_MANUAL_SIG_HANDLE = "true";
// Next's standalone server has no way to take a server of ours, so it is handed one when it makes its own.
http.createServer = createSharedServer as typeof createServer;
await import(pathToFileURL(join(BUILD_FOLDER, "app/server.js")).href);
