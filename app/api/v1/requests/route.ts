import { route } from "@/lib/http/declaration";
import { serve } from "@/lib/http/hosts/next";
import { listRequests } from "@/lib/records/usage/request-log";
import { LoggedRequest, RequestFilters } from "@/lib/records/usage/schemas";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1/requests", {
  GET: route({
    summary: "List requests",
    description: "Requests made with the account's keys in the last 7 days, newest first.",
    callers: ["jwt"],
    query: RequestFilters,
    returns: LoggedRequest,
    list: true,
    handle: ({ caller, query }) => listRequests(caller.accountId, query),
  }),
});
