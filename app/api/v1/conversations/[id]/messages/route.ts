import { ANY_CREDENTIAL } from "@/lib/base/caller";
import { route } from "@/lib/http/declaration";
import { eventStream } from "@/lib/http/events";
import { serve } from "@/lib/http/hosts/next";
import { NewMessage, Reply } from "@/lib/talk/conversations/message-schemas";
import { sendMessage, wholeReply } from "@/lib/talk/conversations/send";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1/conversations/{id}/messages", {
  POST: route({
    summary: "Send a message",
    description:
      "Gives the reply. With `stream`, it comes as the events `message`, `audio`, then `done` or `error`.",
    callers: ANY_CREDENTIAL,
    scope: "messages:write",
    extraScopes: ({ body }) => (body.generateTTS ? ["tts:write"] : []),
    idempotent: true,
    body: NewMessage,
    returns: Reply,
    produces: ["text/event-stream"],
    status: 201,
    handle: async ({ caller, id, body, request, requestId }) => {
      const events = await sendMessage(caller, id, body, request.signal());
      return body.stream ? eventStream(events, requestId) : wholeReply(events);
    },
  }),
});
