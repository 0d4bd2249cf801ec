import { z } from "zod";
import { httpUrl, oneOf, wholeNumber } from "./setting";

export const ServerSettings = z.object({
  PORT: wholeNumber(1, 65535, 3000),
  HOST: z.string().default("127.0.0.1"),
  APP_URL: httpUrl,
  AVATARIUM_DATA_DIR: z.string().default(".avatarium"),
  TRUSTED_PROXY_HOPS: wholeNumber(0, 20, 0),
  LOG_LEVEL: oneOf(["debug", "info", "warn", "error", "silent"]).default("info"),
});

export interface ServerConfig {
  port: number;
  host: string;
  appUrl?: string;
  dataDir: string;
  trustedProxyHops: number;
  logLevel: string;
}

export function readServer(settings: z.output<typeof ServerSettings>): ServerConfig {
  return {
    port: settings.PORT,
    host: settings.HOST.replace(/^\[(.*)\]$/, "$1"),
    appUrl: settings.APP_URL && new URL(settings.APP_URL).origin,
    dataDir: settings.AVATARIUM_DATA_DIR,
    trustedProxyHops: settings.TRUSTED_PROXY_HOPS,
    logLevel: settings.LOG_LEVEL,
  };
}
