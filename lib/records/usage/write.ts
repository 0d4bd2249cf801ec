import { bulkPool } from "@/lib/base/db/pool";
import type { UsageBatch } from "./batch";

// One statement, so it is atomic. `keys` is empty if this batch was written before, and leaves out
// keys deleted meanwhile. Rows are locked in one order, so that instances cannot deadlock.
const WRITE_BATCH = `
  WITH fresh AS (
    INSERT INTO usage_batches (id) VALUES ($1) ON CONFLICT DO NOTHING RETURNING id
  ), keys AS MATERIALIZED (
    SELECT id, account_id FROM api_keys
    WHERE id = any($2) AND EXISTS (SELECT FROM fresh) ORDER BY id FOR KEY SHARE
  ), counted AS (
    INSERT INTO usage_counts AS stored (key_id, hour, endpoint, status, count)
    SELECT keys.id, to_timestamp(c.hour / 1000), c.endpoint, c.status, c.count
    FROM json_to_recordset($3) AS c("keyId" text, hour float8, endpoint text, status int, count int)
    JOIN keys ON keys.id = c."keyId" ORDER BY 1, 2, 3, 4
    ON CONFLICT (key_id, hour, endpoint, status) DO UPDATE SET count = stored.count + excluded.count
  ), noted AS (
    INSERT INTO key_activity AS stored
      (key_id, last_used_at, last_address, last_origin, last_user_agent, seen_in_browser_at, used_scopes)
    SELECT keys.id, to_timestamp(a.at / 1000), a.address, a.origin, a.agent, to_timestamp(a.browser / 1000), a.scopes
    FROM json_to_recordset($4)
      AS a(key text, at float8, address text, origin text, agent text, browser float8, scopes text[])
    JOIN keys ON keys.id = a.key ORDER BY 1
    ON CONFLICT (key_id) DO UPDATE SET
      (last_used_at, last_address, last_origin, last_user_agent) = (
        SELECT * FROM (VALUES
          (excluded.last_used_at, excluded.last_address, excluded.last_origin, excluded.last_user_agent),
          (stored.last_used_at, stored.last_address, stored.last_origin, stored.last_user_agent)
        ) AS uses ORDER BY 1 DESC NULLS LAST LIMIT 1),
      seen_in_browser_at = greatest(stored.seen_in_browser_at, excluded.seen_in_browser_at),
      used_scopes = array(SELECT DISTINCT unnest(stored.used_scopes || excluded.used_scopes) ORDER BY 1)
  )
  INSERT INTO request_logs
    (id, account_id, key_id, endpoint, status, error_code, reason, address, origin, user_agent, duration_ms, created_at)
  SELECT r.id, keys.account_id, keys.id, r.endpoint, r.status, r.code, r.reason, r.address, r.origin, r.agent,
         r.ms, to_timestamp(r.at / 1000)
  FROM json_to_recordset($5) AS r(id text, key text, endpoint text, status int, code text, reason text,
                                  address text, origin text, agent text, ms int, at float8)
  JOIN keys ON keys.id = r.key`;

/** Safe to repeat. */
export async function writeBatch(batch: UsageBatch): Promise<void> {
  const counts = [...batch.counts.values()];
  const activity = [...batch.activity].map(([key, { last, seenInBrowserAt, scopes }]) => ({
    key,
    at: last.startedAt,
    address: last.client.address,
    origin: last.client.origin,
    agent: last.client.userAgent,
    browser: seenInBrowserAt,
    scopes: [...scopes],
  }));
  const rows = batch.rows.map((use) => ({
    id: use.requestId,
    key: use.key.id,
    endpoint: use.endpoint,
    status: use.status,
    code: use.errorCode ?? undefined,
    reason: use.reason ?? undefined,
    address: use.client.address,
    origin: use.client.origin ?? undefined,
    agent: use.client.userAgent ?? undefined,
    ms: use.durationMs,
    at: use.startedAt,
  }));
  const keyIds = [...new Set(counts.map((count) => count.keyId))];
  await bulkPool().query(WRITE_BATCH, [
    batch.id,
    keyIds,
    ...[counts, activity, rows].map((list) => JSON.stringify(list)),
  ]);
}
