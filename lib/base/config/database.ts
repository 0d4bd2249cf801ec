import { z } from "zod";
import { url, wholeNumber } from "./setting";

export const DatabaseSettings = z.object({
  DATABASE_URL: url("postgresql", "postgres"),
  DATABASE_POOL_SIZE: wholeNumber(1, 200, 10),
});

export interface DatabaseConfig {
  databaseUrl?: string;
  databasePoolSize: number;
}

export function readDatabase(settings: z.output<typeof DatabaseSettings>): DatabaseConfig {
  return { databaseUrl: settings.DATABASE_URL, databasePoolSize: settings.DATABASE_POOL_SIZE };
}
