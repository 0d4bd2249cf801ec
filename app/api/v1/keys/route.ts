import { createKey } from "@/lib/access/keys/create";
import { listKeys } from "@/lib/access/keys/read";
import { CreatedKey, KeyFilters, ListedKey, NewKey } from "@/lib/access/keys/schemas";
import { MANAGERS } from "@/lib/base/caller";
import { route } from "@/lib/http/declaration";
import { serve } from "@/lib/http/hosts/next";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1/keys", {
  GET: route({
    summary: "List API keys",
    callers: MANAGERS,
    role: "viewer",
    query: KeyFilters,
    returns: ListedKey,
    list: true,
    handle: ({ caller, query }) => listKeys(caller, query),
  }),
  POST: route({
    summary: "Create an API key",
    description:
      "Without restrictions, the key has full access, or a management key's own scopes. Only an owner makes a management key.",
    callers: MANAGERS,
    role: "developer",
    errors: ["CONFLICT"],
    body: NewKey,
    returns: CreatedKey,
    status: 201,
    handle: ({ caller, client, body }) => createKey({ caller, client }, body),
  }),
});
