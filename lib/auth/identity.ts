import { z } from "zod";
import type { AccountCaller } from "@/lib/base/caller";
import { Environment, Plan } from "@/lib/base/fields";
import { ScopeName } from "@/lib/base/scopes";

export const Me = z
  .object({
    type: z.enum(["api_key", "jwt", "client_token"]),
    accountId: z.string(),
    plan: Plan,
    environment: Environment,
    scopes: z.array(ScopeName),
    keyId: z.string().optional(),
    externalId: z.string().optional().describe("The key's, if it has one"),
  })
  .meta({ title: "Caller" });

const TYPES = {
  jwt: "jwt",
  secretKey: "api_key",
  browserKey: "api_key",
  managementKey: "api_key",
  clientToken: "client_token",
} as const;

export function describeCaller({
  kind,
  accountId,
  plan,
  environment,
  scopes,
  key,
}: AccountCaller): z.input<typeof Me> {
  return {
    type: TYPES[kind],
    accountId,
    plan,
    environment,
    scopes: [...scopes],
    keyId: key?.id,
    externalId: key?.externalId ?? undefined,
  };
}
