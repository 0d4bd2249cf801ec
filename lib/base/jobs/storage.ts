import type pg from "pg";
import PgBoss from "pg-boss";
import type { Transaction } from "@/lib/base/db/client";
import { bulkPool } from "@/lib/base/db/pool";
import { sha256 } from "@/lib/base/ids";
import { singleton } from "@/lib/base/singleton";

export type Connection = Transaction | pg.ClientBase | pg.Pool;

function through(connection: Connection): PgBoss.Db {
  return {
    async executeSql(text, values = []) {
      if (!("$queryRawUnsafe" in connection)) return connection.query(text, values);
      return { rows: await connection.$queryRawUnsafe(text, ...values.map((value) => value ?? null)) };
    },
  };
}

/** pg-boss wants a schema to itself. Installations that share a database each get their own. */
export async function findQueueSchema(connection: Connection): Promise<string> {
  const { rows } = await through(connection).executeSql("SELECT current_schema()::text AS name", []);
  const name: string = rows[0].name;
  return name === "public" ? "pgboss" : `pgboss_${sha256(name).slice(0, 12)}`;
}

const known = singleton<{ schema?: string }>("queueSchema", () => ({}));

async function queueSchema(connection: Connection): Promise<string> {
  const schema = known().schema ?? (await findQueueSchema(connection));
  known().schema = schema;
  return schema;
}

/** Never started: its own workers would poll once for each slot, and cannot renew a running job. */
export async function boss(connection: Connection = bulkPool()): Promise<PgBoss> {
  return new PgBoss({ db: through(connection), schema: await queueSchema(connection) });
}

/** For what pg-boss has no call for. In `text`, "pgboss." stands for the queue's schema. */
export async function queryQueue<Row extends pg.QueryResultRow>(
  text: string,
  values: unknown[] = [],
): Promise<Row[]> {
  const schema = await queueSchema(bulkPool());
  return (await bulkPool().query<Row>(text.replaceAll("pgboss.", `${schema}.`), values)).rows;
}
