import type { Metadata } from "next";
import type { ReactElement } from "react";
import { RolePage } from "@/components/data/roles";
import { eventDescriptions } from "@/components/webhooks/event-descriptions";
import { WebhooksPage } from "@/components/webhooks/webhooks-page";

export const metadata: Metadata = { title: "Webhooks" };

export default function Webhooks(): ReactElement {
  return (
    <RolePage title="Webhooks" needs="owner" evenSuspended>
      <WebhooksPage events={eventDescriptions()} />
    </RolePage>
  );
}
