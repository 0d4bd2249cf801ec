"use client";

import { type ReactElement, useEffect, useState } from "react";
import type { Key } from "@/lib/access/keys/schemas";
import { useList } from "../data/queries";
import { SelectField, TextField } from "../ui/fields";
import { Page } from "../ui/layout";
import { RequestTable } from "./request-table";

const STATUSES = [
  ["", "Any status"],
  ["2xx", "Succeeded (2xx)"],
  ["4xx", "Refused (4xx)"],
  ["401", "Bad credential (401)"],
  ["403", "Not allowed (403)"],
  ["429", "Rate-limited (429)"],
  ["5xx", "Failed (5xx)"],
] as const;

export function RequestsPage(): ReactElement {
  const keys = useList<Key>("/keys", { query: { limit: 100 } }).data ?? [];
  const [keyId, setKeyId] = useState("");
  const [status, setStatus] = useState<(typeof STATUSES)[number][0]>("");
  const [typed, setTyped] = useState("");
  const [requestId, setRequestId] = useState("");
  useEffect(() => {
    // An id is often pasted with the header's name or its quotes.
    const timer = setTimeout(() => setRequestId(/req_\w+/.exec(typed)?.[0] ?? typed.trim()), 300);
    return () => clearTimeout(timer);
  }, [typed]);

  return (
    <Page
      title="Requests"
      description="Calls made with your keys, with the true reason for each refusal. No bodies or credentials are kept."
    >
      <div className="grid gap-3 sm:grid-cols-3">
        <TextField label="Request ID" type="search" placeholder="req_…" value={typed} onChange={setTyped} />
        <SelectField
          label="Key"
          value={keyId}
          onChange={setKeyId}
          options={[
            ["", "Any key"],
            ...keys.map(({ id, name, preview }) => [id, `${name} (${preview})`] as const),
          ]}
        />
        <SelectField label="Status" value={status} onChange={setStatus} options={STATUSES} />
      </div>
      <RequestTable filters={{ keyId, status, requestId, limit: 50 }} />
    </Page>
  );
}
