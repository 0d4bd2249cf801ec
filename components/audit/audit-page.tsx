"use client";

import { Download } from "lucide-react";
import type { ReactElement } from "react";
import type { AuditAction, AuditEvent } from "@/lib/records/audit/schemas";
import { useApi } from "../data/context";
import { useList } from "../data/queries";
import { Button } from "../ui/button";
import { Page } from "../ui/layout";
import { ErrorNotice } from "../ui/notice";
import { Empty, LoadedList } from "../ui/states";
import { type Column, Table } from "../ui/table";
import { Time } from "../ui/time";
import { useAction } from "../ui/use-action";

const ACTIONS: Record<AuditAction, string> = {
  "account.created": "Account created",
  "account.updated": "Account updated",
  "account.signed_out_everywhere": "Signed out everywhere",
  "plan.changed": "Plan changed",
  "key.created": "Key created",
  "key.updated": "Key updated",
  "key.paused": "Key paused",
  "key.resumed": "Key resumed",
  "key.rotated": "Key rotated",
  "key.revoked": "Key revoked",
  "key.leaked": "Key revoked as leaked",
};

function describeChanges(details: unknown): string[] {
  const show = (value: unknown): string => [value ?? []].flat().join(", ") || "none";
  return Object.entries(details ?? {}).flatMap(([field, change]) =>
    typeof change === "object" && change && "to" in change
      ? [`${field}: ${show(change.from)} → ${show(change.to)}`]
      : [],
  );
}

const COLUMNS: Column<AuditEvent>[] = [
  {
    title: "Change",
    place: "lead",
    cell: ({ action, targetName, details }) => (
      <div className="wrap-anywhere">
        <span className="font-medium">{ACTIONS[action as AuditAction] ?? action}</span>{" "}
        <span className="ml-1 text-dim">{targetName}</span>
        {describeChanges(details).map((line) => (
          <p key={line} className="text-dim text-xs">
            {line}
          </p>
        ))}
      </div>
    ),
  },
  { title: "By", cell: ({ actor }) => <span className="wrap-anywhere">{actor}</span> },
  {
    title: "From",
    cell: ({ address, userAgent }) => (
      <span title={userAgent ?? undefined}>{address ?? "The command line"}</span>
    ),
  },
  { title: "Time", cell: ({ createdAt }) => <Time value={createdAt} exact /> },
];

export function AuditPage(): ReactElement {
  const api = useApi();
  const events = useList<AuditEvent>("/audit", { query: { limit: 50 } });
  const download = useAction(async () => {
    const href = URL.createObjectURL(await api.download("/audit/export"));
    Object.assign(document.createElement("a"), { href, download: "audit-log.csv" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 10_000);
  });
  return (
    <Page
      title="Audit log"
      description="Every change to your keys, plan and account: who made it, when, and from where."
      actions={
        <Button busy={download.pending} onClick={() => download.run()}>
          <Download aria-hidden /> Export CSV
        </Button>
      }
    >
      <ErrorNotice error={download.error} />
      <LoadedList
        list={events}
        empty={<Empty title="Nothing yet">Changes show here as they are made.</Empty>}
      >
        {(rows) => <Table label="Audit log" columns={COLUMNS} rows={rows} />}
      </LoadedList>
    </Page>
  );
}
