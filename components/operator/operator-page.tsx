"use client";

import type { ReactElement } from "react";
import type { OperatorAccount } from "@/lib/access/operator/schemas";
import { useMembership } from "../data/context";
import { useAccount, useChange, useList } from "../data/queries";
import { useFilters } from "../data/use-filters";
import { Badge } from "../ui/badge";
import { FormDialog, useDialog } from "../ui/dialog";
import { TextFilter } from "../ui/filters";
import { Page, Section } from "../ui/layout";
import { Menu, type MenuItem } from "../ui/menu";
import { Empty, Loaded, LoadedList } from "../ui/states";
import { type Column, Table } from "../ui/table";
import { Time } from "../ui/time";
import { useAction } from "../ui/use-action";
import { Health } from "./health";

function nameOf({ name, owners, id }: OperatorAccount): string {
  return name ?? owners[0] ?? id;
}

interface Step {
  label: string;
  description: string;
  body: Partial<Pick<OperatorAccount, "plan" | "suspended">>;
}

function stepsFor({ plan, suspended }: OperatorAccount): Step[] {
  const description = "Its rate limits and quota change from the next request.";
  return [
    plan === "pro"
      ? { label: "Move to Free", description, body: { plan: "free" } }
      : { label: "Move to Pro", description, body: { plan: "pro" } },
    suspended
      ? {
          label: "Resume",
          description: "Its keys, embeds and webhooks work again.",
          body: { suspended: false },
        }
      : {
          label: "Suspend",
          description:
            "Its keys, embeds and webhooks stop at once. Its members can still read it and revoke keys. Nothing is deleted.",
          body: { suspended: true },
        },
  ];
}

function StepDialog({
  account,
  step,
  onClose,
}: {
  account: OperatorAccount;
  step: Step;
  onClose(): void;
}): ReactElement {
  const change = useChange();
  const { refresh } = useMembership();
  // The operator may be in that account too.
  const action = useAction(() =>
    change("PATCH", `/operator/accounts/${account.id}`, step.body).then(refresh).then(onClose),
  );
  return (
    <FormDialog
      title={`${step.label}: ${nameOf(account)}`}
      description={`${step.description} The account's audit log records it.`}
      submit={step.label}
      danger={step.body.suspended}
      action={action}
      onClose={onClose}
    />
  );
}

const COLUMNS: Column<OperatorAccount>[] = [
  {
    title: "Account",
    place: "lead",
    cell: (account) => (
      <div className="wrap-anywhere">
        <span className="mr-2 font-medium">{nameOf(account)}</span>
        {account.suspended && <Badge tone="bad">Suspended</Badge>}
        <p className="text-dim text-xs">
          {account.owners.filter((owner) => owner !== nameOf(account)).join(", ")}
        </p>
      </div>
    ),
  },
  {
    title: "Plan",
    cell: ({ plan }) => (plan === "pro" ? <Badge tone="accent">Pro</Badge> : <Badge>Free</Badge>),
  },
  { title: "Requests", cell: ({ requests }) => requests.toLocaleString() },
  { title: "Paid calls", cell: ({ paidCalls }) => paidCalls.toLocaleString() },
  { title: "Created", cell: ({ createdAt }) => <Time value={createdAt} /> },
];

function Accounts(): ReactElement {
  const { values, bind } = useFilters(["q"]);
  const accounts = useList<OperatorAccount>("/operator/accounts", {
    query: { q: values.q?.trim() },
    live: "slow",
  });
  const { dialog, show, close } = useDialog();
  const actionsFor = (account: OperatorAccount): MenuItem[] =>
    stepsFor(account).map((step) => ({
      label: step.label,
      danger: step.body.suspended,
      onSelect: () => show(<StepDialog account={account} step={step} onClose={close} />),
    }));
  const menu: Column<OperatorAccount> = {
    title: "Actions",
    place: "corner",
    cell: (account) => <Menu label={`Actions for ${nameOf(account)}`} items={actionsFor(account)} />,
  };
  return (
    <Section
      title="Accounts"
      description="Busiest first, by this UTC month's use."
      actions={
        <search className="w-full sm:w-72">
          <TextFilter
            label="Search accounts"
            hideLabel
            placeholder="Name, member's email or id"
            {...bind("q")}
          />
        </search>
      }
    >
      <LoadedList
        list={accounts}
        empty={<Empty title="No accounts match">Try a member's email address.</Empty>}
      >
        {(rows) => <Table label="Accounts" columns={[...COLUMNS, menu]} rows={rows} />}
      </LoadedList>
      {dialog}
    </Section>
  );
}

export function OperatorPage(): ReactElement {
  return (
    <Page title="Operator" description="This whole server. No conversation's text is shown here.">
      <Loaded query={useAccount()}>
        {({ isOperator }) =>
          isOperator ? (
            <>
              <Health />
              <Accounts />
            </>
          ) : (
            <Empty title="Not available to you">
              Only the addresses in this server's OPERATOR_EMAILS setting can open it.
            </Empty>
          )
        }
      </Loaded>
    </Page>
  );
}
