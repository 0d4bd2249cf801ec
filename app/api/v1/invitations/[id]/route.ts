import { revokeInvitation } from "@/lib/access/members/invitations";
import { Invitation } from "@/lib/access/members/schemas";
import { route } from "@/lib/http/declaration";
import { serve } from "@/lib/http/hosts/next";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1/invitations/{id}", {
  DELETE: route({
    summary: "Revoke an invitation",
    callers: ["jwt"],
    role: "owner",
    returns: Invitation,
    handle: ({ caller, client, id }) => revokeInvitation({ caller, client }, id),
  }),
});
