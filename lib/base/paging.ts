import { z } from "zod";
import { badRequest } from "./errors";
import { GivenTime } from "./fields";

const LIMIT_MESSAGE = "Must be a whole number from 1 to 100";

export const PageQuery = z.object({
  limit: z.coerce
    .number(LIMIT_MESSAGE)
    .int(LIMIT_MESSAGE)
    .min(1, LIMIT_MESSAGE)
    .max(100, LIMIT_MESSAGE)
    .default(20),
  cursor: z.string().optional().describe("`meta.nextCursor` from the page before"),
});

export type PageQuery = z.output<typeof PageQuery>;

/** A date alone stands for the start of that day in UTC. */
const Bound = z.preprocess(
  (value) => (typeof value === "string" && /^\d{4}-\d\d-\d\d$/.test(value) ? `${value}T00:00:00Z` : value),
  GivenTime.refine((date) => date.getTime() >= 0, "Must be in 1970 or later"),
);

export const TimeFilters = z.object({
  from: Bound.optional().describe("From this time on"),
  to: Bound.optional().describe("Before this time"),
});

export interface Page<Item> {
  items: Item[];
  nextCursor: string | null;
}

export function badCursor(): Error {
  return badRequest({ field: "cursor", message: "Must be a nextCursor that this list gave" });
}

/** The filter for rows older than the cursor. Seeking, unlike an offset, costs the same on every page. */
export function olderThan(cursor: string | undefined, prefix: string): { lt: string } | undefined {
  if (cursor === undefined) return undefined;
  if (!new RegExp(`^${prefix}_[0-9a-f]{32}$`).test(cursor)) throw badCursor();
  return { lt: cursor };
}

/** `rows` holds up to one more than `limit`, which shows whether another page follows. */
export function toPage<Row>(rows: Row[], limit: number, cursorOf: (row: Row) => string): Page<Row> {
  const items = rows.slice(0, limit);
  const last = items.at(-1);
  return { items, nextCursor: last && rows.length > limit ? cursorOf(last) : null };
}

/** A page of a short list that is already in memory. */
export function pageOfList<Item extends { id: string }>(
  list: Item[],
  { limit, cursor }: PageQuery,
): Page<Item> {
  const start = list.findIndex((item) => item.id === cursor) + 1;
  if (cursor !== undefined && start === 0) throw badCursor();
  return toPage(list.slice(start), limit, (item) => item.id);
}
