"use client";

import { Plus } from "lucide-react";
import Link from "next/link";
import type { ReactElement } from "react";
import type { ListedKey } from "@/lib/access/keys/schemas";
import { useList } from "../data/queries";
import { Button } from "../ui/button";
import { Page } from "../ui/layout";
import { Menu } from "../ui/menu";
import { Empty, LoadedList } from "../ui/states";
import { type Column, Table } from "../ui/table";
import { Time } from "../ui/time";
import { KeyTypeBadges, StatusBadge, WarningBadges } from "./badges";
import { CheckKey } from "./check-key";
import { Sparkline } from "./sparkline";
import { useKeyActions } from "./use-key-actions";

const COLUMNS: Column<ListedKey>[] = [
  {
    title: "Name",
    place: "lead",
    cell: (key) => (
      <span className="flex flex-wrap items-center gap-x-2 gap-y-1">
        <Link
          href={`/settings/api-keys/${key.id}`}
          prefetch={false}
          className="wrap-anywhere font-medium hover:underline"
        >
          {key.name}
        </Link>
        <KeyTypeBadges apiKey={key} />
        <WarningBadges apiKey={key} />
      </span>
    ),
  },
  { title: "Key", cell: (key) => <code className="whitespace-nowrap text-xs">{key.preview}</code> },
  { title: "Status", cell: (key) => <StatusBadge apiKey={key} /> },
  { title: "Last 24 hours", cell: (key) => <Sparkline counts={key.recentRequests} /> },
  { title: "Last used", cell: (key) => <Time value={key.lastUsedAt} /> },
  { title: "Created", cell: (key) => <Time value={key.createdAt} /> },
];

export function KeysPage(): ReactElement {
  const keys = useList<ListedKey>("/keys", { query: { limit: 100 }, live: true });
  const { create, actionsFor, dialog } = useKeyActions();
  const menu: Column<ListedKey> = {
    title: "Actions",
    place: "corner",
    cell: (key) => <Menu label={`Actions for ${key.name}`} items={actionsFor(key)} />,
  };
  return (
    <Page
      title="API Keys"
      description="Keys let your servers and sites call the API. Each is shown once, and stored only as a hash."
      actions={
        <Button variant="primary" onClick={create}>
          <Plus aria-hidden /> Create API Key
        </Button>
      }
    >
      <LoadedList
        list={keys}
        empty={
          <Empty title="No API keys yet">
            Create one to make your first call. A test key works with no AI provider, and costs nothing.
          </Empty>
        }
      >
        {(rows) => <Table label="API keys" columns={[...COLUMNS, menu]} rows={rows} />}
      </LoadedList>
      <CheckKey />
      {dialog}
    </Page>
  );
}
