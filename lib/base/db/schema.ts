import { requestPool, tables } from "./pool";

/** The schema that holds our tables, for libraries that name it in their SQL. */
export async function databaseSchema(): Promise<string> {
  const { placement } = tables();
  if (placement) return placement.schema;
  (await requestPool().connect()).release();
  return databaseSchema();
}
