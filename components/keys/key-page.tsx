"use client";

import { useParams } from "next/navigation";
import type { ReactElement } from "react";
import type { Key } from "@/lib/access/keys/schemas";
import { useResource } from "../data/queries";
import { RequestTable } from "../requests/request-table";
import { Button } from "../ui/button";
import { Card, Facts, Page } from "../ui/layout";
import { Loaded } from "../ui/states";
import { Time } from "../ui/time";
import { UsageCard } from "../usage/usage-card";
import { KeyTypeBadges, StatusBadge } from "./badges";
import { KeyNotices, placeOfLastUse } from "./key-notices";
import { LeakStory } from "./leak-notices";
import { ACCESS_NAMES } from "./restriction-fields";
import { accessOf } from "./restrictions";
import { useKeyActions } from "./use-key-actions";

function KeyFacts({ apiKey }: { apiKey: Key }): ReactElement {
  const access = accessOf(apiKey.scopes);
  return (
    <div className="grid gap-6 lg:grid-cols-2">
      <Card title="Details">
        <Facts
          items={{
            Key: <code className="text-xs">{apiKey.preview}</code>,
            ID: <code className="text-xs">{apiKey.id}</code>,
            Created: <Time value={apiKey.createdAt} exact />,
            "Last used": <Time value={apiKey.lastUsedAt} />,
            From: placeOfLastUse(apiKey),
            Revoked: apiKey.revokedAt && <Time value={apiKey.revokedAt} exact />,
            Leak: apiKey.leak && (
              <>
                It <LeakStory apiKey={apiKey} />
              </>
            ),
          }}
        />
      </Card>
      <Card title="Restrictions">
        <Facts
          items={{
            Access: access === "custom" ? apiKey.scopes.join(", ") : ACCESS_NAMES[access],
            Expires: <Time value={apiKey.expiresAt} exact />,
            Origins: apiKey.allowedOrigins.join(", ") || "Any",
            Addresses: apiKey.allowedIps.join(", ") || "Any",
          }}
        />
      </Card>
    </div>
  );
}

export function KeyPage(): ReactElement {
  const { id } = useParams<{ id: string }>();
  const query = useResource<Key>(`/keys/${id}`, { live: true });
  const { open, actionsFor, dialog } = useKeyActions();
  const { data: key } = query;
  return (
    <Page
      back={{ href: "/settings/api-keys", label: "API Keys" }}
      title={key?.name ?? "API key"}
      description={
        key && (
          <span className="flex gap-2">
            <KeyTypeBadges apiKey={key} /> <StatusBadge apiKey={key} />
          </span>
        )
      }
      actions={
        key &&
        actionsFor(key).map(({ label, danger, onSelect }) => (
          <Button key={label} className={danger ? "text-bad" : ""} onClick={onSelect}>
            {label}
          </Button>
        ))
      }
    >
      <Loaded query={query}>
        {(apiKey) => (
          <>
            <KeyNotices apiKey={apiKey} open={open} />
            <UsageCard keyId={id} />
            <KeyFacts apiKey={apiKey} />
            <h2 className="-mb-3 font-semibold text-[15px]">Recent requests</h2>
            <RequestTable filters={{ keyId: id, limit: 10 }} />
          </>
        )}
      </Loaded>
      {dialog}
    </Page>
  );
}
