import Link from "next/link";
import type { ReactElement } from "react";
import type { Key } from "@/lib/access/keys/schemas";
import { useChange, useResource } from "../data/queries";
import { Button } from "../ui/button";
import { ErrorNotice, Notice } from "../ui/notice";
import { Time } from "../ui/time";
import { useAction } from "../ui/use-action";

export function LeakStory({ apiKey: { leak, revokedAt } }: { apiKey: Key }): ReactElement {
  return (
    <>
      was revoked <Time value={revokedAt} /> because{" "}
      {leak?.source === "github" ? "GitHub found it in public" : "someone reported it as leaked"}.{" "}
      {leak?.url && (
        <a href={leak.url} target="_blank" rel="noreferrer" className="underline">
          See where
        </a>
      )}
    </>
  );
}

/** On every page until dismissed, since something of the owner's has just stopped working. */
export function LeakNotices(): ReactElement {
  const change = useChange();
  const leaked = useResource<Key[]>("/keys", { query: { leaked: true, limit: 100 } });
  const dismiss = useAction((id: string) => change("PATCH", `/keys/${id}`, { leakDismissed: true }));
  return (
    <>
      {leaked.data
        ?.filter(({ leak }) => !leak?.dismissed)
        .map((key) => (
          <Notice
            key={key.id}
            tone="bad"
            alert
            action={<Button onClick={() => dismiss.run(key.id)}>Dismiss</Button>}
          >
            The key{" "}
            <Link href={`/settings/api-keys/${key.id}`} className="font-medium underline">
              {key.name}
            </Link>{" "}
            <LeakStory apiKey={key} />
          </Notice>
        ))}
      <ErrorNotice error={dismiss.error} />
    </>
  );
}
