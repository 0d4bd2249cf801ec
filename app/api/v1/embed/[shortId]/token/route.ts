import { z } from "zod";
import { text } from "@/lib/base/fields";
import { networkOf } from "@/lib/base/network/addresses";
import { route } from "@/lib/http/declaration";
import { serve } from "@/lib/http/hosts/next";
import { POLICIES } from "@/lib/records/limits/policies";
import { mintForVisitor } from "@/lib/talk/client-tokens/mint";
import { ClientToken } from "@/lib/talk/client-tokens/schemas";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1/embed/{shortId}/token", {
  POST: route({
    summary: "Create a visitor token",
    description: "A client token for a published avatar, good for an hour.",
    callers: ["anonymous"],
    body: z.strictObject({ password: text(200).nullish() }),
    returns: ClientToken,
    status: 201,
    handle: ({ id, client, body, meter }) =>
      mintForVisitor(id, {
        client,
        password: body.password ?? undefined,
        beforeHashing: (avatarId) =>
          meter.charge(POLICIES.password, `${avatarId}:${networkOf(client.address)}`),
      }),
  }),
});
