import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type pg from "pg";
import { messageOf } from "@/lib/base/errors";
import { sha256 } from "@/lib/base/ids";
import { withDatabase } from "./database";
import { BUILD_FOLDER } from "./launch";

// This stands in for `prisma migrate deploy`, whose native engine is fetched by an install script
// and whose session lock a pooler breaks. It keeps Prisma's table and lock, so either can follow the other.
const PRISMA_LOCK = 72707369;
const CREATE_HISTORY = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz,
    migration_name varchar(255) NOT NULL, logs text, rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0)`;

const FOLDER = join(BUILD_FOLDER, "migrations");

export async function pendingMigrations(client: pg.Client): Promise<string[]> {
  const history = await client.query("SELECT WHERE to_regclass('_prisma_migrations') IS NOT NULL");
  const { rows } = history.rowCount
    ? await client.query("SELECT migration_name FROM _prisma_migrations WHERE finished_at IS NOT NULL")
    : history;
  return readdirSync(FOLDER)
    .filter((name) => /^\d/.test(name) && !rows.some((row) => row.migration_name === name))
    .sort();
}

async function applyPending(client: pg.Client): Promise<string[]> {
  await client.query(`BEGIN; SELECT pg_advisory_xact_lock(${PRISMA_LOCK}); ${CREATE_HISTORY}`);
  const names = await pendingMigrations(client);
  for (const name of names) {
    const sql = readFileSync(join(FOLDER, name, "migration.sql"), "utf8");
    await client.query(sql);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, now(), 1)`,
      [randomUUID(), sha256(sql), name],
    );
  }
  await client.query("COMMIT");
  return names;
}

/** Applies all pending migrations or none, and gives their names. Instances that start together take turns. */
export function migrate(url: string): Promise<string[]> {
  return withDatabase(url, async (client) => {
    if ((await pendingMigrations(client)).length === 0) return [];
    return applyPending(client).catch((error) => {
      throw new Error(`The database could not be migrated, and is unchanged: ${messageOf(error)}.`);
    });
  });
}
