import type { z } from "zod";
import { db } from "@/lib/base/db/client";
import { REQUEST_LOG_DAYS } from "@/lib/base/db/prune";
import { idFloor } from "@/lib/base/ids";
import { olderThan, type Page, toPage } from "@/lib/base/paging";
import { DAY, fromNow } from "@/lib/base/time";
import type { LoggedRequest, RequestFilters } from "./schemas";

function statusFilter(status: string | undefined): number | { gte: number; lt: number } | undefined {
  if (!status?.endsWith("xx")) return status ? Number(status) : undefined;
  const first = Number(status[0]) * 100;
  return { gte: first, lt: first + 100 };
}

export async function listRequests(
  accountId: string,
  { limit, cursor, keyId, requestId, status }: z.output<typeof RequestFilters>,
): Promise<Page<z.input<typeof LoggedRequest>>> {
  const rows = await db().requestLog.findMany({
    where: {
      accountId,
      keyId,
      status: statusFilter(status),
      id: {
        equals: requestId,
        gte: idFloor("req", fromNow(-REQUEST_LOG_DAYS * DAY)),
        ...olderThan(cursor, "req"),
      },
    },
    include: { key: { select: { name: true } } },
    orderBy: { id: "desc" },
    take: limit + 1,
  });
  const requests = rows.map((row) => ({ ...row, requestId: row.id, keyName: row.key.name }));
  return toPage(requests, limit, (request) => request.id);
}
