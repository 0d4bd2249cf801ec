import { stringify } from "csv-stringify/sync";
import { db } from "@/lib/base/db/client";
import type { AuditEvent } from "@/lib/base/db/generated/client";
import { inDatabaseTurn } from "@/lib/base/db/turns";
import { olderThan, type Page, type PageQuery, toPage } from "@/lib/base/paging";

export async function listAuditEvents(
  accountId: string,
  { limit, cursor }: PageQuery,
): Promise<Page<AuditEvent>> {
  const rows = await db().auditEvent.findMany({
    where: { accountId, id: olderThan(cursor, "evt") },
    orderBy: { id: "desc" },
    take: limit + 1,
  });
  return toPage(rows, limit, (row) => row.id);
}

const COLUMNS = [
  "time",
  "action",
  "target",
  "target_id",
  "actor_type",
  "actor",
  "address",
  "user_agent",
  "details",
];

/** A spreadsheet would turn 007 into 7 and 1-2 into a date. The library guards only against formulas. */
function asText(name: string | null): string | null {
  return name && /^(\d[\d\s.,:/%eE+-]*|true|false)$/i.test(name) ? `'${name}` : name;
}

function toRow(event: AuditEvent): unknown[] {
  const { createdAt, action, targetName, targetId, actorType, actor, address, userAgent, details } = event;
  return [
    createdAt.toISOString(),
    action,
    asText(targetName),
    targetId,
    actorType,
    actor,
    address,
    userAgent,
    details,
  ];
}

/** The whole log, newest first. The byte-order mark makes Excel read it as UTF-8. */
export async function* exportAuditEvents(accountId: string, callerLeft: AbortSignal): AsyncGenerator<string> {
  const options = { escape_formulas: true, quoted_string: true, record_delimiter: "windows" } as const;
  yield stringify([COLUMNS], { ...options, bom: true });
  let cursor: string | undefined;
  do {
    const page = await inDatabaseTurn(accountId, () => listAuditEvents(accountId, { limit: 1000, cursor }));
    yield stringify(page.items.map(toRow), options);
    cursor = page.nextCursor ?? undefined;
  } while (cursor && !callerLeft.aborted);
}
