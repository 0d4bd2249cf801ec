import { type ReactElement, useState } from "react";
import type { Notice as OpenNotice } from "@/lib/notify/notices/schemas";
import { useChange, useResource } from "../data/queries";
import { RoleButton } from "../data/roles";
import { Button, LinkButton } from "../ui/button";
import { ErrorNotice, Notice } from "../ui/notice";
import { Time } from "../ui/time";
import { useAction } from "../ui/use-action";

const SHOWN_AT_FIRST = 3;

/** Something has stopped working. The other notices give warning that something will. */
const URGENT = ["key.leaked", "budget.exhausted", "webhook.disabled"];

/** Open notices, until they are dismissed. */
export function Notices({ leaksOnly }: { leaksOnly?: boolean }): ReactElement {
  const change = useChange();
  const { data = [] } = useResource<OpenNotice[]>("/notices", { query: { limit: 100 }, live: "slow" });
  const dismiss = useAction((id: string) => change("DELETE", `/notices/${id}`));
  const [expanded, setExpanded] = useState(false);
  const notices = data.filter(({ type }) => !leaksOnly || type === "key.leaked");
  const shown = expanded ? notices : notices.slice(0, SHOWN_AT_FIRST);
  return (
    <div className="grid grid-cols-1 gap-2 empty:hidden">
      {shown.map(({ id, type, message, href, createdAt }) => (
        <Notice
          key={id}
          tone={URGENT.includes(type) ? "bad" : "warn"}
          alert={type === "key.leaked"}
          action={
            <>
              <LinkButton href={href} prefetch={false}>
                View
              </LinkButton>
              <RoleButton needs="developer" onClick={() => dismiss.run(id)}>
                Dismiss
              </RoleButton>
            </>
          }
        >
          {message}{" "}
          <span className="ml-1 text-xs">
            <Time value={createdAt} />
          </span>
        </Notice>
      ))}
      {shown.length < notices.length && (
        <Button variant="quiet" className="justify-self-start" onClick={() => setExpanded(true)}>
          Show {notices.length - shown.length} more
        </Button>
      )}
      <ErrorNotice error={dismiss.error} />
    </div>
  );
}
