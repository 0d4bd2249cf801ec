import { explainStatus } from "@/lib/access/keys/status";
import { sharedQuery } from "@/lib/base/db/shared-lookup";
import type { Environment, Plan } from "@/lib/base/fields";
import { sha256 } from "@/lib/base/ids";
import type { Scope } from "@/lib/base/scopes";
import { findFormatFault } from "@/lib/base/secret-format";
import { singleton } from "@/lib/base/singleton";
import { findPreset } from "@/lib/talk/avatars/presets";
import { KEY_COLUMNS, type KeyRow } from "./api-key";
import { refusal, type Verdict } from "./verdict";

/** The key's columns are null for a visitor's token. */
interface TokenRow extends KeyRow {
  tokenId: string;
  tokenScopes: Scope[];
  tokenExpiresAt: Date;
  avatarId: string;
  avatarAdmits: boolean;
  environment: Environment;
  plan: Plan;
}

const findToken = singleton("findToken", () =>
  sharedQuery<TokenRow>(`
    SELECT t.hash AS lookup, t.id AS "tokenId", t.scopes AS "tokenScopes", t.expires_at AS "tokenExpiresAt",
           t.avatar_id AS "avatarId", t.account_id AS "accountId", t.environment, a.plan, ${KEY_COLUMNS},
           EXISTS (SELECT FROM avatars v WHERE v.id = t.avatar_id
                   AND (t.key_id IS NOT NULL OR v.access_version = t.access_version)) AS "avatarAdmits"
    FROM client_tokens t JOIN accounts a ON a.id = t.account_id LEFT JOIN api_keys k ON k.id = t.key_id
    WHERE t.hash = any($1)`),
);

function whyKeyEndsToken(key: KeyRow): string | undefined {
  return key.kind === "browser" ? "The key has become a browser key." : explainStatus(key);
}

export async function verifyClientToken(secret: string): Promise<Verdict> {
  const row = findFormatFault(secret) ? undefined : await findToken()(sha256(secret));
  if (!row) return { refusal: refusal("TOKEN_INVALID") };

  // A key's address list names its servers. Its tokens are meant for browsers elsewhere.
  const key = row.id ? { ...row, allowedIps: [] } : undefined;
  const avatarIsGone = !row.avatarAdmits && !findPreset(row.avatarId);
  const ended = avatarIsGone ? "Its avatar was deleted." : key && whyKeyEndsToken(key);
  if (ended)
    return { refusal: refusal("TOKEN_INVALID", { reason: `A client token was used. ${ended}` }), key };
  if (row.tokenExpiresAt.getTime() <= Date.now()) {
    const reason = `The client token expired at ${row.tokenExpiresAt.toISOString()}.`;
    return { refusal: refusal("TOKEN_EXPIRED", { reason }), key };
  }

  const { tokenId, avatarId, accountId, plan, environment } = row;
  const scopes = row.tokenScopes.filter((scope) => !key || key.scopes.includes(scope));
  return { caller: { kind: "clientToken", tokenId, avatarId, accountId, plan, environment, scopes, key } };
}
