import type { ReactElement } from "react";
import type { Webhook } from "@/lib/notify/webhooks/schemas";
import { Badge } from "../ui/badge";

/** Leaves out what may be a secret: the query, and the path of a Slack URL. */
export function shortUrl({ url, format }: Webhook): string {
  const { host, pathname } = new URL(url);
  return format === "slack" || pathname === "/" ? host : host + pathname;
}

export function EndpointStatus({
  webhook: { enabled, disabledReason, failingSince },
}: {
  webhook: Webhook;
}): ReactElement {
  if (!enabled) return <Badge tone={disabledReason ? "bad" : "plain"}>Disabled</Badge>;
  return failingSince ? <Badge tone="warn">Failing</Badge> : <Badge tone="good">Enabled</Badge>;
}
