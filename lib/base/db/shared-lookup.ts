import type pg from "pg";
import { unavailable } from "@/lib/base/errors";
import { SECOND, withDeadline } from "@/lib/base/time";
import { lookupPool } from "./pool";

// A request waits for at most the query ahead and its own, so two of these must fit in 5 s.
const QUERY_DEADLINE_MS = 2 * SECOND;

interface Batch<Row> {
  keys: Set<string>;
  rows: Promise<Map<string, Row>>;
}

/**
 * Look-ups that arrive together share one query, with one in flight and the next gathering behind
 * it. A look-up never joins a query that has begun, so it sees every change committed before it
 * arrived. That is why there is no cache, and nothing to invalidate.
 */
export function sharedLookup<Row>(
  load: (keys: string[]) => Promise<Map<string, Row>>,
): (key: string) => Promise<Row | undefined> {
  let gathering: Batch<Row> | undefined;
  let previous: Promise<unknown> = Promise.resolve();

  async function run(keys: Set<string>, ahead: Promise<unknown>): Promise<Map<string, Row>> {
    await ahead;
    // Lets the other requests read in this turn of the event loop join.
    await new Promise(setImmediate);
    gathering = undefined;
    try {
      return await withDeadline(load([...keys]), QUERY_DEADLINE_MS, "Postgres");
    } catch (error) {
      throw unavailable("The database", error);
    }
  }

  return async (key) => {
    if (!gathering) {
      const keys = new Set<string>();
      gathering = { keys, rows: run(keys, previous) };
      previous = gathering.rows.catch(() => {});
    }
    gathering.keys.add(key);
    return (await gathering.rows).get(key);
  };
}

/** A shared look-up over SQL that takes the keys as `$1` and returns each row's as `lookup`. */
export function sharedQuery<Row extends pg.QueryResultRow>(
  text: string,
): (key: string) => Promise<Row | undefined> {
  return sharedLookup(async (keys) => {
    const { rows } = await lookupPool().query<Row & { lookup: string }>(text, [keys]);
    return new Map(rows.map((row) => [row.lookup, row]));
  });
}
