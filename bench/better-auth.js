import { join } from "node:path";
import { heapFlags } from "../cli/heap-flags.js";
import { installIfStale } from "../scripts/install.js";
import { ROOT } from "../test/support/launcher.js";
import { run } from "../test/support/processes.js";

export const SETUPS = {
  "Better Auth, Redis": { storage: "secondary-storage", pipelined: false },
  "Better Auth, Redis, pipelined": { storage: "secondary-storage", pipelined: true },
  "Better Auth, Postgres": { storage: "database" },
};

/** Starts each set-up in its own process, on the stage's Postgres and Redis. Gives them by name. */
export async function startBetterAuth(stage, { keyCount, limit }) {
  const cwd = join(ROOT, "bench/peer");
  installIfStale(cwd);
  // Its keys lie in a Redis database of their own, which emptying our buckets leaves alone.
  const env = {
    NODE_ENV: "production",
    DATABASE_URL: await stage.newDatabase(),
    REDIS_URL: `${stage.redisUrl}/1`,
  };
  const peers = {};
  for (const [name, setup] of Object.entries(SETUPS)) {
    // With the app's heap flags, so that the comparison is of code and not of tuning.
    const args = [...heapFlags(), "server.js", JSON.stringify({ ...setup, keyCount, limit })];
    const { stdout } = await stage.keep(run(process.execPath, args, { cwd, env })).prints(/"\]\}\n/);
    const { port, keys } = JSON.parse(stdout.trim().split("\n").at(-1));
    peers[name] = { url: `http://127.0.0.1:${port}`, keys };
  }
  return peers;
}
