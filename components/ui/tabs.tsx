import { Tabs as Radix } from "radix-ui";
import { type ReactElement, type ReactNode, useState } from "react";

interface TabsProps {
  label: string;
  tabs: Record<string, ReactNode>;
  /** The title of the open tab, where the caller keeps it. */
  value?: string;
  onChange?(title: string): void;
}

/** A panel stays mounted once it has been opened, so that a look at another tab loses no half-filled form. */
export function Tabs({ label, tabs, value, onChange }: TabsProps): ReactElement {
  const panels = Object.entries(tabs);
  const titles = Object.keys(tabs);
  const [own, setOwn] = useState<string>();
  const open = Math.max(0, titles.indexOf((onChange ? value : own) ?? ""));
  const [opened, setOpened] = useState([open]);
  if (!opened.includes(open)) setOpened([...opened, open]);
  return (
    <Radix.Root
      value={String(open)}
      onValueChange={(index) => (onChange ?? setOwn)(titles[Number(index)] ?? "")}
      className="grid min-w-0 grid-cols-1 gap-3"
    >
      <Radix.List aria-label={label} className="flex flex-wrap gap-x-1 border-b">
        {panels.map(([title], index) => (
          <Radix.Trigger
            key={title}
            value={String(index)}
            className="-mb-px border-transparent border-b-2 px-2 py-2 -outline-offset-2 font-medium text-dim hover:text-ink data-[state=active]:border-link data-[state=active]:text-ink"
          >
            {title}
          </Radix.Trigger>
        ))}
      </Radix.List>
      {panels.map(([title, content], index) => (
        <Radix.Content
          key={title}
          value={String(index)}
          tabIndex={-1}
          forceMount={opened.includes(index) || undefined}
          className="outline-none data-[state=inactive]:hidden"
        >
          {content}
        </Radix.Content>
      ))}
    </Radix.Root>
  );
}
