"use client";

import { Plus } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactElement } from "react";
import type { CreatedWebhook, Webhook } from "@/lib/notify/webhooks/schemas";
import { useResource } from "../data/queries";
import { RoleButton } from "../data/roles";
import { useDialog } from "../ui/dialog";
import { Page, RowLink } from "../ui/layout";
import { Empty, Loaded } from "../ui/states";
import { type Column, Table } from "../ui/table";
import { Time } from "../ui/time";
import { EndpointDialog } from "./endpoint-dialog";
import type { EventDescriptions } from "./event-descriptions";
import { EndpointStatus, shortUrl } from "./labels";
import { SecretDialog } from "./secret-dialogs";

const COLUMNS: Column<Webhook>[] = [
  {
    title: "Endpoint",
    place: "lead",
    cell: (webhook) => <RowLink href={`/settings/webhooks/${webhook.id}`}>{shortUrl(webhook)}</RowLink>,
  },
  { title: "Status", cell: (webhook) => <EndpointStatus webhook={webhook} /> },
  { title: "Format", cell: ({ format }) => (format === "slack" ? "Slack" : "Standard") },
  { title: "Events", cell: ({ events }) => (events.length === 1 ? events[0] : `${events.length} events`) },
  { title: "Added", cell: ({ createdAt }) => <Time value={createdAt} /> },
];

export function WebhooksPage({ events }: { events: EventDescriptions }): ReactElement {
  const webhooks = useResource<Webhook[]>("/webhooks", { live: "slow" });
  const { dialog, show, close } = useDialog();
  const router = useRouter();
  function added({ id, format, secret }: CreatedWebhook): void {
    function open(): void {
      close();
      router.push(`/settings/webhooks/${id}`);
    }
    // Slack checks no signature.
    if (format === "slack") open();
    else show(<SecretDialog secret={secret} onDone={open} />);
  }
  return (
    <Page
      title="Webhooks"
      description="Tell your server or a Slack channel when a key leaks, a budget runs out or a conversation starts."
      actions={
        <RoleButton
          needs="owner"
          variant="primary"
          onClick={() => show(<EndpointDialog events={events} onSaved={added} onClose={close} />)}
        >
          <Plus aria-hidden /> Add an endpoint
        </RoleButton>
      }
    >
      <Loaded query={webhooks}>
        {(rows) =>
          rows.length > 0 ? (
            <Table label="Endpoints" columns={COLUMNS} rows={rows} />
          ) : (
            <Empty title="No endpoints yet">
              Add one to hear of a leaked key within seconds, without opening this dashboard.
            </Empty>
          )
        }
      </Loaded>
      {dialog}
    </Page>
  );
}
