import type { Metadata } from "next";
import type { ReactElement } from "react";
import { RolePage } from "@/components/data/roles";
import { eventDescriptions } from "@/components/webhooks/event-descriptions";
import { WebhookPage } from "@/components/webhooks/webhook-page";

export const metadata: Metadata = { title: "Webhook" };

export default function Webhook(): ReactElement {
  return (
    <RolePage title="Webhook" needs="owner" evenSuspended>
      <WebhookPage events={eventDescriptions()} />
    </RolePage>
  );
}
