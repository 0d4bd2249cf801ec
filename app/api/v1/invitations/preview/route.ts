import { previewInvitation } from "@/lib/access/members/accept";
import { InvitationPreview, InvitationToken } from "@/lib/access/members/schemas";
import { route } from "@/lib/http/declaration";
import { serve } from "@/lib/http/hosts/next";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1/invitations/preview", {
  POST: route({
    summary: "Preview an invitation",
    description: "Who invites you to what. It spends nothing.",
    callers: ["anonymous"],
    errors: ["NOT_FOUND"],
    body: InvitationToken,
    returns: InvitationPreview,
    handle: ({ body }) => previewInvitation(body.token),
  }),
});
