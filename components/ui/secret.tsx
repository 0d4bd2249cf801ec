import { type ReactElement, useEffect, useRef } from "react";
import { CopyButton } from "./code";

/** Something that is shown only once. Its Copy button takes the focus from the form that it replaces. */
export function Secret({ text, name }: { text: string; name: string }): ReactElement {
  const row = useRef<HTMLDivElement>(null);
  useEffect(() => row.current?.querySelector("button")?.focus(), []);
  return (
    <div ref={row} className="flex items-center gap-3 rounded-lg border border-link/40 bg-link/5 p-3">
      <code className="min-w-0 flex-1 select-all break-all text-[13px]">{text}</code>
      <CopyButton text={text} label={`Copy ${name}`} showLabel />
    </div>
  );
}
