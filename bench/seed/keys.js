import { hash, randomBytes } from "node:crypto";
import { crc32 } from "node:zlib";
import { timeline } from "./tables.js";

const ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
const SCOPES = "'{conversations:read,conversations:write,messages:write,avatars:read,tts:write}'";

export function wellFormedKey(environment = "live") {
  const start = `av_${environment}_${randomBytes(16).toString("hex").slice(1)}`;
  return (
    start + [5, 4, 3, 2, 1, 0].map((place) => ALPHABET[Math.floor(crc32(start) / 62 ** place) % 62]).join("")
  );
}

/** A key for each account. Gives the `usable` ones, which lie evenly among the rest. */
export async function seedKeys(
  { sql },
  accounts,
  { usable = accounts.count, environment = "live", ownRate } = {},
) {
  const keys = Array.from({ length: usable }, () => wellFormedKey(environment));
  const { id, time, rows } = timeline(accounts.count, 30);
  await sql(
    `INSERT INTO api_keys (id, account_id, name, environment, hash, preview, scopes, rate_per_minute, rate_burst, created_at)
     SELECT ${id("key")}, ${accounts.id("acct")}, 'Benchmark', $3,
            CASE WHEN n % $1 = 0 THEN ($2::text[])[n / $1 + 1] ELSE encode(sha256(n::text::bytea), 'hex') END,
            'av_${environment}_...0000', ${SCOPES}, ${ownRate ? "200 + n % 10, 500" : "NULL, NULL"}, ${time}
     FROM ${rows}`,
    [accounts.count / usable, keys.map((key) => hash("sha256", key)), environment],
  );
  return keys;
}

/** Keys of one account, each for a customer of its own. Gives their ids. */
export async function seedCustomerKeys({ sql }, accountId, count) {
  const { id, time, rows } = timeline(count, 365);
  const keys = await sql(
    `INSERT INTO api_keys (id, account_id, name, environment, hash, preview, scopes, external_id, created_at)
     SELECT ${id("key")}, $1, 'Customer ' || n || ' Ltd', 'live', encode(sha256(n::text::bytea), 'hex'),
            'av_live_...' || left(md5(n::text), 4), ${SCOPES}, 'customer-' || n, ${time}
     FROM ${rows} RETURNING id`,
    [accountId],
  );
  return keys.map((key) => key.id);
}
