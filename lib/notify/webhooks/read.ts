import type { z } from "zod";
import { db, type Transaction } from "@/lib/base/db/client";
import type { Webhook as StoredWebhook } from "@/lib/base/db/generated/client";
import { notFound } from "@/lib/base/errors";
import { type Page, type PageQuery, pageOfList } from "@/lib/base/paging";
import type { DisabledReason } from "@/lib/records/events/catalog";
import type { Webhook } from "./schemas";
import { isPreviousSecretInUse } from "./secrets";

export type WebhookView = z.input<typeof Webhook>;

export function presentWebhook(webhook: StoredWebhook): WebhookView {
  const { id, url, events, format, enabled, failingSince, createdAt } = webhook;
  return {
    id,
    url,
    events,
    format,
    enabled,
    failingSince,
    createdAt,
    disabledReason: webhook.disabledReason as DisabledReason | null,
    previousSecretExpiresAt: isPreviousSecretInUse(webhook) ? webhook.previousSecretUntil : null,
  };
}

export async function findOwnWebhook(
  accountId: string,
  id: string,
  tx: Transaction = db(),
): Promise<StoredWebhook> {
  const webhook = await tx.webhook.findFirst({ where: { id, accountId } });
  if (!webhook) throw notFound("Webhook");
  return webhook;
}

export async function listWebhooks(accountId: string, query: PageQuery): Promise<Page<WebhookView>> {
  const webhooks = await db().webhook.findMany({ where: { accountId }, orderBy: { id: "desc" } });
  return pageOfList(webhooks.map(presentWebhook), query);
}
