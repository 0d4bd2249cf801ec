import { z } from "zod";
import { findOwnKey } from "@/lib/access/keys/read";
import { route } from "@/lib/http/declaration";
import { serve } from "@/lib/http/hosts/next";
import { Usage, UsageRange } from "@/lib/records/usage/schemas";
import { summarizeUsage } from "@/lib/records/usage/summary";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1/keys/{id}/usage", {
  GET: route({
    summary: "Get key usage",
    callers: ["jwt"],
    query: z.object({ range: UsageRange.default("24h") }),
    returns: Usage,
    handle: async ({ caller, id, query }) => {
      await findOwnKey(caller.accountId, id);
      return summarizeUsage(id, query.range);
    },
  }),
});
