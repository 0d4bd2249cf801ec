import { inDatabaseTurn } from "@/lib/base/db/turns";
import type { Page } from "@/lib/base/paging";
import type { Route, RouteContext } from "./declaration";
import { Content, type HeaderMap, JSON_TYPE, type Outgoing } from "./exchange";

/** What a handler gave, ready to send. */
export type Outcome = Content | { data: unknown; nextCursor?: string | null };

/** Output goes through the route's schema, so a column that it does not name cannot leak. */
export async function runHandler(route: Route, context: RouteContext): Promise<Outcome> {
  const { caller } = context;
  const handle = (): unknown => route.handle(context as Parameters<Route["handle"]>[0]);
  const result = await (route.takesOwnTurns || caller.kind === "anonymous"
    ? handle()
    : inDatabaseTurn(caller.accountId, async () => handle()));
  if (result instanceof Content) return result;
  const present = (value: unknown): unknown => route.returns?.parse(value);
  if (!route.list) return { data: present(result) };
  const { items, nextCursor } = result as Page<unknown>;
  return { data: items.map(present), nextCursor };
}

export function successAnswer(
  route: Route,
  outcome: Outcome,
  requestId: string,
  headers: HeaderMap,
): Outgoing {
  if (outcome instanceof Content) {
    headers["content-type"] = outcome.type;
    if (outcome.type.startsWith("text/event-stream")) {
      // Compression and nginx's buffering would each hold events back.
      headers["cache-control"] = "no-store, no-transform";
      headers["x-accel-buffering"] = "no";
    }
    return { status: 200, headers, body: outcome.body };
  }
  headers["content-type"] = JSON_TYPE;
  const body = JSON.stringify({ data: outcome.data, meta: { requestId, nextCursor: outcome.nextCursor } });
  return { status: route.status ?? 200, headers, body };
}
