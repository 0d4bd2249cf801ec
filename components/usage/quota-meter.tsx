import type { ReactElement } from "react";
import type { Account } from "@/lib/access/accounts/schemas";
import { Meter } from "../ui/meter";

export function QuotaMeter({ quota: { used, limit, resetsAt } }: Pick<Account, "quota">): ReactElement {
  const day = new Date(resetsAt).toLocaleDateString(undefined, { dateStyle: "medium", timeZone: "UTC" });
  return <Meter used={used} limit={limit} note={`Resets ${day}`} />;
}
