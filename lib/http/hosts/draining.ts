import { subscribe } from "node:diagnostics_channel";
import type { Server, ServerResponse } from "node:http";
import type { Socket } from "node:net";
import { SECOND } from "@/lib/base/time";

const GRACE_MS = 8 * SECOND;

/**
 * A closing server waits for its connections, and a busy or merely open keep-alive connection never
 * ends by itself. The last usage is written only after that wait, so on a signal they are wound down.
 */
export function drainOnShutdown(): void {
  const sockets = new Set<Socket & { server?: Server }>();
  subscribe("net.server.socket", (message) => {
    const { socket } = message as { socket: Socket };
    sockets.add(socket.once("close", () => sockets.delete(socket)));
  });

  function drain(): void {
    subscribe("http.server.request.start", (message) => {
      (message as { response: ServerResponse }).response.shouldKeepAlive = false;
    });
    const deadline = Date.now() + GRACE_MS;
    setInterval(() => {
      for (const socket of sockets) if (socket.bytesRead === 0 || Date.now() > deadline) socket.destroy();
      for (const server of new Set([...sockets].map((socket) => socket.server)))
        server?.closeIdleConnections?.();
    }, 250).unref();
  }
  for (const signal of ["SIGINT", "SIGTERM"]) process.once(signal, drain);
}
