import { z } from "zod";
import { Environment, Name, pastedList, Timestamp } from "@/lib/base/fields";
import { normalizeIpRule } from "@/lib/base/network/addresses";
import { OriginRules } from "@/lib/base/network/origins";
import { PageQuery } from "@/lib/base/paging";
import { SCOPES } from "@/lib/base/scopes";
import { containsSecret } from "@/lib/base/secret-format";
import { KEY_STATUSES } from "./status";

export const MAX_ACTIVE_KEYS = 50;
const DAY_SECONDS = 86_400;

const KeyKind = z.enum(["secret", "browser"]);

export const ScopeList = pastedList(
  (entry) => SCOPES.find((scope) => scope === entry.toLowerCase()),
  `one of ${SCOPES.join(", ")}`,
);

const KeyName = Name.refine(
  (name) => !containsSecret(name),
  "Must not contain a key, since names are stored as typed",
);

/** Python and strftime write a space for the T, and an offset with no colon. */
function tidyTime(value: unknown): unknown {
  return typeof value === "string" ? value.replace(" ", "T").replace(/([+-]\d\d)(\d\d)$/, "$1:$2") : value;
}

const FutureTime = z
  .preprocess(
    tidyTime,
    z.iso.datetime({
      offset: true,
      error: "Must be an ISO 8601 time with a zone, such as 2030-01-31T12:00:00Z",
    }),
  )
  .transform((text) => new Date(text))
  .refine((date) => date.getTime() > Date.now(), "Must be in the future")
  .refine((date) => date.getUTCFullYear() <= 9999, "Must be before the year 10000");

const restrictions = {
  scopes: ScopeList.refine((scopes) => scopes.length > 0, "Must name at least one scope").optional(),
  expiresAt: FutureTime.nullable().optional(),
  allowedOrigins: OriginRules.optional(),
  allowedIps: pastedList(normalizeIpRule, "an IP address or a CIDR range").optional(),
  kind: KeyKind.optional(),
};

// Strict, since a misspelt restriction would otherwise give a key with full access.
export const NewKey = z.strictObject({
  name: KeyName,
  environment: Environment.default("live"),
  ...restrictions,
});

export const KeyChanges = z.strictObject({
  name: KeyName.optional(),
  paused: z.boolean().optional(),
  leakDismissed: z.boolean().optional().describe("Hides the dashboard's notice about a leak"),
  ...restrictions,
});

const GRACE_MESSAGE = `Must be a whole number from 0 to ${7 * DAY_SECONDS} (7 days)`;

export const Rotation = z.strictObject({
  graceSeconds: z
    .int(GRACE_MESSAGE)
    .min(0, GRACE_MESSAGE)
    .max(7 * DAY_SECONDS, GRACE_MESSAGE)
    .default(DAY_SECONDS),
});

export const KeyFilters = PageQuery.extend({
  leaked: z.literal("true").optional().describe("Only keys that were revoked as leaked"),
});

export const KeyAdvice = z.enum(["unused", "expiring", "seen_in_browser", "narrow_scopes"]);
export type KeyAdvice = z.output<typeof KeyAdvice>;

export const Key = z
  .object({
    id: z.string(),
    name: z.string(),
    environment: Environment,
    kind: KeyKind,
    preview: z.string(),
    status: z.enum(KEY_STATUSES),
    paused: z.boolean(),
    scopes: z.array(z.string()),
    allowedOrigins: z.array(z.string()),
    allowedIps: z.array(z.string()),
    expiresAt: Timestamp.nullable(),
    revokedAt: Timestamp.nullable(),
    successorId: z.string().nullable(),
    sunsetAt: Timestamp.nullable().describe("When a rotation's grace ends"),
    leak: z.object({ source: z.string(), url: z.string().nullable(), dismissed: z.boolean() }).nullable(),
    createdAt: Timestamp,
    lastUsedAt: Timestamp.nullable(),
    lastUsedFrom: z
      .object({ address: z.string(), origin: z.string().nullable(), userAgent: z.string().nullable() })
      .nullable(),
    usedScopes: z.array(z.string()),
    advice: z.array(KeyAdvice),
  })
  .meta({ title: "API key" });

export type Key = z.output<typeof Key>;

export const ListedKey = Key.extend({
  recentRequests: z.array(z.int()).describe("Requests in each of the last 24 hours, oldest first"),
});
export type ListedKey = z.output<typeof ListedKey>;

export const CreatedKey = Key.extend({ key: z.string().describe("The secret. It is never shown again") });
export type CreatedKey = z.output<typeof CreatedKey>;

export const Diagnosis = z.object({
  works: z.boolean().describe("Whether the key itself is an active one of yours"),
  findings: z.array(z.object({ code: z.string(), message: z.string() })),
  key: Key.nullable(),
});
export type Diagnosis = z.output<typeof Diagnosis>;
