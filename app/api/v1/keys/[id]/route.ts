import { presentKey } from "@/lib/access/keys/present";
import { findOwnKey } from "@/lib/access/keys/read";
import { revokeKey } from "@/lib/access/keys/revoke";
import { Key, KeyChanges } from "@/lib/access/keys/schemas";
import { updateKey } from "@/lib/access/keys/update";
import { MANAGERS } from "@/lib/base/caller";
import { route } from "@/lib/http/declaration";
import { serve } from "@/lib/http/hosts/next";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1/keys/{id}", {
  GET: route({
    summary: "Get an API key",
    callers: MANAGERS,
    role: "viewer",
    returns: Key,
    handle: async ({ caller, id }) => presentKey(await findOwnKey(caller, id)),
  }),
  PATCH: route({
    summary: "Update an API key",
    description: "Rename, pause, resume or restrict it. The change holds from the next request.",
    callers: MANAGERS,
    role: "developer",
    errors: ["CONFLICT"],
    body: KeyChanges,
    returns: Key,
    handle: ({ caller, client, id, body }) => updateKey({ caller, client }, id, body),
  }),
  DELETE: route({
    summary: "Revoke an API key",
    description: "For good. The next request with it fails on every instance.",
    callers: MANAGERS,
    role: "developer",
    whileSuspended: true,
    returns: Key,
    handle: ({ caller, client, id }) => revokeKey({ caller, client }, id),
  }),
});
