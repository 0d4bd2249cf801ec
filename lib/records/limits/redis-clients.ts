import { hash } from "node:crypto";
import { Redis as UpstashRedis } from "@upstash/redis";
import { Redis } from "ioredis";
import type { LimitStoreSettings } from "@/lib/base/config/limits";
import { SECOND } from "@/lib/base/time";
import type { ScriptClient } from "./redis-store";

const GIVE_UP_MS = 2 * SECOND;

function plainRedisClient(url: string): ScriptClient {
  const redis = new Redis(url, {
    enableAutoPipelining: true,
    // A request that cannot be counted now is counted in process, so it must not be sent later.
    maxRetriesPerRequest: 0,
    autoResendUnfulfilledCommands: false,
    connectTimeout: GIVE_UP_MS,
    socketTimeout: GIVE_UP_MS,
    retryStrategy: () => 250,
  });
  let connectionError: unknown;
  redis.on("error", (error) => {
    connectionError = error;
  });

  // Plain Redis rejects the Upstash-only flag on the scripts' first line. Dropping it changes their hash.
  const plainHashes = new Map<string, string>();
  return {
    evalsha: (sha, keys, args) =>
      redis.evalsha(plainHashes.get(sha) ?? sha, keys.length, ...keys, ...args.map(String)),
    eval: (script, keys, args) => {
      const plain = script.replace(/^#!lua flags=allow-key-locking/, "");
      plainHashes.set(hash("sha1", script), hash("sha1", plain));
      return redis.eval(plain, keys.length, ...keys, ...args.map(String));
    },
    ping: () => redis.ping().catch((error) => Promise.reject(connectionError ?? error)),
  };
}

function upstashClient(url: string, token: string): ScriptClient {
  return new UpstashRedis({
    url,
    token,
    retry: false,
    enableTelemetry: false,
    signal: () => AbortSignal.timeout(GIVE_UP_MS),
  });
}

export function connectRedis(settings: LimitStoreSettings): ScriptClient | undefined {
  if (settings.kind === "upstash") return upstashClient(settings.url, settings.token);
  return settings.kind === "redis" ? plainRedisClient(settings.url) : undefined;
}
