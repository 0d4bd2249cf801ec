import { randomUUID } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import pg from "pg";
import { searchOnly } from "@/lib/base/db/search-path";
import { messageOf } from "@/lib/base/errors";
import { sha256 } from "@/lib/base/ids";
import { installQueue, isQueueInstalled } from "@/lib/base/jobs/install";
import { misplacement, withDatabase } from "./database";
import { BUILD_FOLDER, warn } from "./launch";

// This stands in for `prisma migrate deploy`, whose native engine is fetched by an install script
// and whose session lock a pooler breaks. It keeps Prisma's table and lock, so either can follow the other.
const PRISMA_LOCK = 72707369;
const CREATE_HISTORY = `
  CREATE TABLE IF NOT EXISTS _prisma_migrations (
    id varchar(36) PRIMARY KEY, checksum varchar(64) NOT NULL, finished_at timestamptz,
    migration_name varchar(255) NOT NULL, logs text, rolled_back_at timestamptz,
    started_at timestamptz NOT NULL DEFAULT now(), applied_steps_count integer NOT NULL DEFAULT 0)`;

const QUEUE = "the job queue";
const FOLDER = join(BUILD_FOLDER, "migrations");

/** The client must be in a transaction that searches our schema. */
async function listPending(client: pg.Client): Promise<string[]> {
  const history = await client.query("SELECT WHERE to_regclass('_prisma_migrations') IS NOT NULL");
  const { rows } = history.rowCount
    ? await client.query("SELECT migration_name FROM _prisma_migrations WHERE finished_at IS NOT NULL")
    : history;
  return readdirSync(FOLDER)
    .filter((name) => /^\d/.test(name) && !rows.some((row) => row.migration_name === name))
    .sort();
}

/** Names what `migrate` would apply. */
export async function pendingMigrations(client: pg.Client, schema: string): Promise<string[]> {
  await client.query(`BEGIN; ${searchOnly(schema)}`);
  const names = await listPending(client);
  if (names.length === 0 && !(await isQueueInstalled(client))) names.push(QUEUE);
  await client.query("COMMIT");
  return names;
}

async function applyPending(client: pg.Client, schema: string): Promise<string[]> {
  // A limit that is meant for requests would stop a large migration at every try.
  await client.query(`BEGIN; SET LOCAL statement_timeout = 0; SELECT pg_advisory_xact_lock(${PRISMA_LOCK})`);
  const { rowCount: exists } = await client.query("SELECT FROM pg_namespace WHERE nspname = $1", [schema]);
  if (!exists) await client.query(`CREATE SCHEMA ${pg.escapeIdentifier(schema)}`);
  await client.query(`${searchOnly(schema)}; ${CREATE_HISTORY}`);
  const names = await listPending(client);
  for (const name of names) {
    const sql = readFileSync(join(FOLDER, name, "migration.sql"), "utf8");
    await client.query(sql);
    await client.query(
      `INSERT INTO _prisma_migrations (id, checksum, migration_name, finished_at, applied_steps_count)
       VALUES ($1, $2, $3, now(), 1)`,
      [randomUUID(), sha256(sql), name],
    );
  }
  if (!(await isQueueInstalled(client))) {
    await installQueue(client);
    names.push(QUEUE);
  }
  await client.query("COMMIT");
  return names;
}

/** Applies all pending migrations or none, and gives their names. Instances that start together take turns. */
export function migrate(url: string): Promise<string[]> {
  return withDatabase(url, async (client, placement) => {
    const misplaced = misplacement(url, placement);
    if (misplaced) warn(misplaced);
    if ((await pendingMigrations(client, placement.schema)).length === 0) return [];
    return applyPending(client, placement.schema).catch((error) => {
      throw new Error(`The database could not be migrated, and is unchanged: ${messageOf(error)}.`);
    });
  });
}
