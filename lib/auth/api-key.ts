import { explainStatus, type KeyLifetime } from "@/lib/access/keys/status";
import type { KeyGrant } from "@/lib/base/caller";
import { sharedQuery } from "@/lib/base/db/shared-lookup";
import type { Environment, Plan } from "@/lib/base/fields";
import { sha256 } from "@/lib/base/ids";
import type { Scope } from "@/lib/base/scopes";
import { FORMAT_FAULTS, findFormatFault } from "@/lib/base/secret-format";
import { singleton } from "@/lib/base/singleton";
import { refusal, type Verdict } from "./verdict";

export interface KeyRow extends KeyGrant, KeyLifetime {
  kind: "secret" | "browser";
  scopes: Scope[];
}

/** The columns of a `KeyRow`, from `api_keys k`. */
export const KEY_COLUMNS = `
  k.id, k.kind, k.scopes, k.allowed_origins AS "allowedOrigins", k.allowed_ips AS "allowedIps",
  k.expires_at AS "expiresAt", k.paused_at AS "pausedAt", k.revoked_at AS "revokedAt",
  k.sunset_at AS "sunsetAt", k.successor_id AS "successorId", k.leak_source AS "leakSource"`;

const findKey = singleton("findKey", () =>
  sharedQuery<KeyRow & { plan: Plan; environment: Environment }>(`
    SELECT k.hash AS lookup, k.account_id AS "accountId", k.environment, ${KEY_COLUMNS},
           (SELECT plan FROM accounts WHERE id = k.account_id) AS plan
    FROM api_keys k WHERE k.hash = any($1)`),
);

export async function verifyApiKey(secret: string): Promise<Verdict> {
  const fault = findFormatFault(secret);
  if (fault) return { refusal: refusal("INVALID_API_KEY", { hint: FORMAT_FAULTS[fault] }) };

  const key = await findKey()(sha256(secret));
  if (!key) return { refusal: refusal("INVALID_API_KEY") };
  const reason = explainStatus(key);
  if (reason) return { refusal: refusal("INVALID_API_KEY", { reason }), key };

  const { accountId, plan, environment, scopes } = key;
  const kind = key.kind === "browser" ? "browserKey" : "secretKey";
  return { caller: { kind, accountId, plan, environment, scopes, key } };
}
