import { changeRole, removeMember } from "@/lib/access/members/members";
import { Member, MemberChanges } from "@/lib/access/members/schemas";
import { route } from "@/lib/http/declaration";
import { serve } from "@/lib/http/hosts/next";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1/members/{id}", {
  PATCH: route({
    summary: "Change a role",
    callers: ["jwt"],
    role: "owner",
    errors: ["CONFLICT"],
    body: MemberChanges,
    returns: Member,
    handle: ({ caller, client, id, body }) => changeRole({ caller, client }, id, body.role),
  }),
  DELETE: route({
    summary: "Remove a member",
    description:
      "An owner may remove anyone, and anyone themselves. Their management keys are revoked, and their other keys stay.",
    callers: ["jwt"],
    role: "viewer",
    whileSuspended: true,
    errors: ["CONFLICT", "ACCOUNT_SUSPENDED"],
    returns: Member,
    handle: ({ caller, client, id }) => removeMember({ caller, client }, id),
  }),
});
