import { route } from "@/lib/http/declaration";
import { Content } from "@/lib/http/exchange";
import { serve } from "@/lib/http/hosts/next";
import { exportAuditEvents } from "@/lib/records/audit/read";

export const { GET, POST, PUT, PATCH, DELETE, OPTIONS } = serve("/v1/audit/export", {
  GET: route({
    summary: "Export the audit log",
    callers: ["jwt"],
    produces: ["text/csv"],
    handle: ({ caller, headers }) => {
      headers["content-disposition"] = 'attachment; filename="audit-log.csv"';
      return new Content("text/csv; charset=utf-8", exportAuditEvents(caller.accountId));
    },
  }),
});
