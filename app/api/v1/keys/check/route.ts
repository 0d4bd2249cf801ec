import { z } from "zod";
import { diagnoseKey } from "@/lib/access/keys/diagnose";
import { Diagnosis } from "@/lib/access/keys/schemas";
import { MANAGERS } from "@/lib/base/caller";
import { text } from "@/lib/base/fields";
import { route } from "@/lib/http/declaration";
import { serve } from "@/lib/http/hosts/next";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1/keys/check", {
  POST: route({
    summary: "Check a pasted key",
    description: "Says what is wrong with it. It says nothing about another account's keys.",
    callers: MANAGERS,
    role: "viewer",
    whileSuspended: true,
    body: z.strictObject({ key: text(1000) }),
    returns: Diagnosis,
    handle: ({ caller, body }) => diagnoseKey(caller, body.key),
  }),
});
