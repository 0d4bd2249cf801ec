import type { z } from "zod";
import { db, type Transaction } from "@/lib/base/db/client";
import { notFound } from "@/lib/base/errors";
import { olderThan, type Page, toPage } from "@/lib/base/paging";
import { recentRequestCounts } from "@/lib/records/usage/summary";
import { presentKey, type StoredKey } from "./present";
import type { KeyFilters, ListedKey } from "./schemas";

export async function findOwnKey(accountId: string, id: string, tx: Transaction = db()): Promise<StoredKey> {
  const key = await tx.apiKey.findUnique({ where: { id, accountId }, include: { activity: true } });
  if (!key) throw notFound("API key");
  return key;
}

export async function listKeys(
  accountId: string,
  { limit, cursor, leaked }: z.output<typeof KeyFilters>,
): Promise<Page<z.input<typeof ListedKey>>> {
  const rows = await db().apiKey.findMany({
    where: { accountId, id: olderThan(cursor, "key"), ...(leaked && { leakSource: { not: null } }) },
    include: { activity: true },
    orderBy: { id: "desc" },
    take: limit + 1,
  });
  const { items, nextCursor } = toPage(rows, limit, (row) => row.id);
  const countsOf = await recentRequestCounts(items.map((key) => key.id));
  return {
    items: items.map((key) => ({ ...presentKey(key), recentRequests: countsOf(key.id) })),
    nextCursor,
  };
}
