import { Circle, CircleCheck } from "lucide-react";
import type { ReactElement } from "react";
import type { Key } from "@/lib/access/keys/schemas";
import { useAvatars, useResource } from "../data/queries";
import { LinkButton } from "../ui/button";
import { Card } from "../ui/layout";

/** The first steps, until all are done. `called` is whether any key has recent traffic. */
export function Checklist({ called }: { called: boolean }): ReactElement | null {
  const keys = useResource<Key[]>("/keys").data;
  const avatars = useAvatars().data;
  if (!keys || !avatars) return null;
  const steps = [
    {
      title: "Create a key",
      text: "It is shown once, with a curl line to try it.",
      href: "/settings/api-keys",
      link: "Manage keys",
      done: keys.length > 0,
    },
    {
      title: "Call the API",
      text: "Conversations, streamed replies and speech.",
      href: "/docs",
      link: "Read the reference",
      done: called || keys.some((key) => key.lastUsedAt),
    },
    {
      title: "Put an avatar on your site",
      text: "By its Short ID, with no key in the page.",
      href: "/avatars",
      link: "Make an avatar",
      done: avatars.some((avatar) => !avatar.isPreset),
    },
  ];
  if (steps.every(({ done }) => done)) return null;
  return (
    <Card title="Get started">
      <ol className="divide-y">
        {steps.map(({ title, text, href, link, done }) => (
          <li key={href} className="flex flex-wrap items-center gap-3 py-3 first:pt-0 last:pb-0">
            {done ? (
              <CircleCheck role="img" aria-label="Done" className="size-5 text-good" />
            ) : (
              <Circle className="size-5 text-edge" />
            )}
            <div className="flex-1 basis-48">
              <p className="font-medium">{title}</p>
              <p className="text-dim">{text}</p>
            </div>
            <LinkButton href={href}>{link}</LinkButton>
          </li>
        ))}
      </ol>
    </Card>
  );
}
