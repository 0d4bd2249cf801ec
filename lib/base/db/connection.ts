import type pg from "pg";
import type { Transaction } from "./client";

/** For code that joins its caller's transaction, whether that is Prisma's or a pg client's. */
export type Connection = Transaction | pg.ClientBase | pg.Pool;

export async function query<Row extends pg.QueryResultRow>(
  connection: Connection,
  text: string,
  values: unknown[] = [],
): Promise<Row[]> {
  if (!("$queryRawUnsafe" in connection)) return (await connection.query<Row>(text, values)).rows;
  return connection.$queryRawUnsafe<Row[]>(text, ...values.map((value) => value ?? null));
}
