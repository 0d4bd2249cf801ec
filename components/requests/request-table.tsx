import Link from "next/link";
import { type ReactElement, useState } from "react";
import type { LoggedRequest } from "@/lib/records/usage/schemas";
import { useList } from "../data/queries";
import { HttpStatus } from "../ui/badge";
import { Button } from "../ui/button";
import { Dialog } from "../ui/dialog";
import { Facts } from "../ui/layout";
import { Empty, LoadedList } from "../ui/states";
import { type Column, Table } from "../ui/table";
import { Time } from "../ui/time";

function keyLink({ keyId, keyName }: LoggedRequest): ReactElement {
  return (
    <Link href={`/settings/api-keys/${keyId}`} prefetch={false} className="wrap-anywhere hover:underline">
      {keyName}
    </Link>
  );
}

const COLUMNS: Column<LoggedRequest>[] = [
  {
    title: "Request",
    place: "lead",
    cell: ({ status, endpoint, reason, errorCode }) => (
      <div className="wrap-anywhere">
        <HttpStatus status={status} /> <code className="ml-1 text-xs">{endpoint}</code>
        {errorCode && <p className="mt-1 text-dim text-xs">{reason ?? errorCode}</p>}
      </div>
    ),
  },
  { title: "Key", cell: keyLink },
  { title: "From", cell: ({ address }) => <span className="wrap-anywhere">{address}</span> },
  { title: "Time", cell: ({ createdAt }) => <Time value={createdAt} /> },
];

function RequestDialog({ request, onClose }: { request: LoggedRequest; onClose(): void }): ReactElement {
  return (
    <Dialog title={request.endpoint} description={request.id} onClose={onClose}>
      <Facts
        items={{
          Status: <HttpStatus status={request.status} />,
          Code: request.errorCode,
          Reason: request.reason,
          Key: keyLink(request),
          Time: <Time value={request.createdAt} exact />,
          Took: `${request.durationMs} ms`,
          Address: request.address,
          Origin: request.origin,
          "User agent": request.userAgent,
        }}
      />
    </Dialog>
  );
}

export function RequestTable({ filters }: { filters: object }): ReactElement {
  const requests = useList<LoggedRequest>("/requests", { query: filters, live: true });
  const [opened, setOpened] = useState<LoggedRequest>();
  const details: Column<LoggedRequest> = {
    title: "Details",
    place: "corner",
    cell: (request) => (
      <Button variant="quiet" aria-label={`Details of ${request.id}`} onClick={() => setOpened(request)}>
        →
      </Button>
    ),
  };
  return (
    <>
      <LoadedList
        list={requests}
        empty={<Empty title="No requests found">Calls made with your keys are kept here for 7 days.</Empty>}
      >
        {(rows) => <Table label="Requests" columns={[...COLUMNS, details]} rows={rows} />}
      </LoadedList>
      {opened && <RequestDialog request={opened} onClose={() => setOpened(undefined)} />}
    </>
  );
}
