import type { Socket } from "node:net";
import pg from "pg";
import { config, databaseUrl } from "@/lib/base/config/config";
import { singleton } from "@/lib/base/singleton";
import { log } from "@/lib/base/telemetry/log";
import { SECOND } from "@/lib/base/time";

const CONNECT_TIMEOUT_MS = 2 * SECOND;

function socketOf(client: pg.ClientBase): Socket {
  return (client as pg.Client).connection.stream as Socket;
}

/**
 * A borrowed connection that stays silent for `patienceMs` is destroyed. pg's own `query_timeout`
 * would hand it back to the pool with its transaction still open, and later writes on it would be
 * acknowledged but never committed.
 */
function createPool(size: number, patienceMs: number): pg.Pool {
  const pool = new pg.Pool({
    connectionString: databaseUrl(),
    max: size,
    connectionTimeoutMillis: CONNECT_TIMEOUT_MS,
    idleTimeoutMillis: 60 * SECOND,
    keepAlive: true,
    allowExitOnIdle: true,
    application_name: "avatarium",
    onConnect: async (client) => {
      const socket = socketOf(client);
      // Whoever is querying gets the error too. Unheard, this event would end the process.
      client.on("error", () => {});
      socket.setTimeout(patienceMs).on("timeout", () => {
        // The silence may have been a stall of our own, with the answer waiting unread.
        const { bytesRead } = socket;
        setImmediate(() => {
          if (socket.bytesRead === bytesRead)
            socket.destroy(new Error("Connection terminated: Postgres is silent"));
        });
      });
      // Prisma's adapter shifts every timestamptz in any other zone.
      await client.query("SET TIME ZONE 'UTC'");
    },
  });
  pool.on("acquire", (client) => socketOf(client).setTimeout(patienceMs));
  pool.on("release", (_error, client) => socketOf(client).setTimeout(0));
  pool.on("error", (error) => log().warn({ err: error }, "An idle Postgres connection was lost"));
  return pool;
}

export const requestPool = singleton("requestPool", () =>
  createPool(config().databasePoolSize, 2.5 * SECOND),
);

/** Credential look-ups have their own connections, so that a pile of slow writes cannot starve them. */
export const lookupPool = singleton("lookupPool", () => createPool(3, 2 * SECOND));

/** For work whose size follows the data: writing usage, pruning, deleting an account. */
export const bulkPool = singleton("bulkPool", () => createPool(3, 30 * SECOND));
