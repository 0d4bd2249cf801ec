import type { z } from "zod";
import type { ApiKey, KeyActivity } from "@/lib/base/db/generated/client";
import { DAY } from "@/lib/base/time";
import type { Key, KeyAdvice } from "./schemas";
import { isDead, statusOf } from "./status";

export type StoredKey = ApiKey & { activity?: KeyActivity | null };
export type KeyView = z.input<typeof Key>;

const UNUSED_AFTER_MS = 30 * DAY;
const EXPIRING_WITHIN_MS = 7 * DAY;

function adviceFor(key: StoredKey): KeyAdvice[] {
  if (isDead(key)) return [];
  const { activity, expiresAt, scopes } = key;
  const used = scopes.filter((scope) => activity?.usedScopes.includes(scope));
  const applies: Record<KeyAdvice, boolean> = {
    unused: Date.now() - (activity?.lastUsedAt ?? key.createdAt).getTime() >= UNUSED_AFTER_MS,
    expiring: expiresAt !== null && expiresAt.getTime() - Date.now() <= EXPIRING_WITHIN_MS,
    seen_in_browser: key.kind === "secret" && Boolean(activity?.seenInBrowserAt),
    narrow_scopes: used.length > 0 && used.length < scopes.length,
  };
  return (Object.keys(applies) as KeyAdvice[]).filter((advice) => applies[advice]);
}

export function presentKey(key: StoredKey): KeyView {
  const { activity, leakSource } = key;
  return {
    ...key,
    status: statusOf(key),
    paused: key.pausedAt !== null,
    leak: leakSource ? { source: leakSource, url: key.leakUrl, dismissed: key.leakDismissed } : null,
    lastUsedAt: activity?.lastUsedAt ?? null,
    lastUsedFrom: activity?.lastAddress
      ? { address: activity.lastAddress, origin: activity.lastOrigin, userAgent: activity.lastUserAgent }
      : null,
    usedScopes: activity?.usedScopes ?? [],
    advice: adviceFor(key),
  };
}
