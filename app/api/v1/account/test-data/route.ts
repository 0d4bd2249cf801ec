import { Deleted } from "@/lib/access/accounts/schemas";
import { deleteTestData } from "@/lib/access/accounts/settings";
import { route } from "@/lib/http/declaration";
import { serve } from "@/lib/http/hosts/next";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1/account/test-data", {
  DELETE: route({
    summary: "Delete test data",
    description: "Deletes the sandbox's conversations.",
    callers: ["jwt"],
    role: "owner",
    returns: Deleted,
    handle: async ({ caller, client }) => {
      await deleteTestData({ caller, client });
      return { deleted: true as const };
    },
  }),
});
