import { ANY_CREDENTIAL } from "@/lib/base/caller";
import { route } from "@/lib/http/declaration";
import { serve } from "@/lib/http/hosts/next";
import { endConversation } from "@/lib/talk/conversations/conversations";
import { Conversation } from "@/lib/talk/conversations/schemas";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1/conversations/{id}/end", {
  POST: route({
    summary: "End a conversation",
    callers: ANY_CREDENTIAL,
    role: "developer",
    scope: "conversations:write",
    idempotent: true,
    returns: Conversation,
    handle: ({ caller, id }) => endConversation(caller, id),
  }),
});
