import type { ErrorCode } from "@/lib/base/errors";
import { newId } from "@/lib/base/ids";
import type { Client } from "@/lib/base/network/client";
import type { Scope } from "@/lib/base/scopes";
import { HOUR } from "@/lib/base/time";

/** One request made with a key, or with a client token of that key. */
export interface KeyUse {
  requestId: string;
  key: { id: string; accountId: string };
  endpoint: string;
  status: number;
  errorCode: ErrorCode | null;
  reason: string | null;
  client: Client;
  /** The credential itself was good, whatever became of the request. */
  accepted: boolean;
  secretInBrowser: boolean;
  scopes: readonly Scope[];
  startedAt: number;
  durationMs: number;
}

interface Count {
  keyId: string;
  hour: number;
  endpoint: string;
  status: number;
  count: number;
}

interface Activity {
  last: KeyUse;
  seenInBrowserAt: number | null;
  scopes: Set<Scope>;
}

/** Reached only while the database is down. Log rows are the first to be dropped, counts the last. */
export const BATCH_LIMITS = { rows: 30_000, counts: 100_000 };

/** Usage gathered in memory between two writes. */
export class UsageBatch {
  readonly id = newId("batch");
  readonly counts = new Map<string, Count>();
  readonly activity = new Map<string, Activity>();
  readonly rows: KeyUse[] = [];

  add(use: KeyUse, logged: boolean): void {
    if (logged && this.rows.length < BATCH_LIMITS.rows) this.rows.push(use);
    if (this.count(use) && use.accepted) this.noteActivity(use);
  }

  private count({ key, startedAt, endpoint, status }: KeyUse): boolean {
    const hour = startedAt - (startedAt % HOUR);
    const name = `${key.id} ${hour} ${endpoint} ${status}`;
    const count = this.counts.get(name);
    if (count) count.count += 1;
    else if (this.counts.size >= BATCH_LIMITS.counts) return false;
    else this.counts.set(name, { keyId: key.id, hour, endpoint, status, count: 1 });
    return true;
  }

  private noteActivity(use: KeyUse): void {
    const activity = this.activity.get(use.key.id) ?? { last: use, seenInBrowserAt: null, scopes: new Set() };
    if (use.startedAt >= activity.last.startedAt) activity.last = use;
    if (use.secretInBrowser) activity.seenInBrowserAt = use.startedAt;
    for (const scope of use.scopes) activity.scopes.add(scope);
    this.activity.set(use.key.id, activity);
  }
}
