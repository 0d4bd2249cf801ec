import { type ReactElement, useState } from "react";
import { Button } from "./button";
import type { Binding } from "./fields";

interface PagerProps extends Binding {
  next?: string | null;
  busy: boolean;
}

/** `value` is a page's cursor, empty for the first. Cursors only lead forward, so it remembers the way back. */
export function Pager({ value, onChange, next, busy }: PagerProps): ReactElement | null {
  const [before, setBefore] = useState<Record<string, string>>({});
  if (!value && !next) return null;
  const previous = before[value];
  function forward(): void {
    if (!next || busy) return;
    setBefore({ ...before, [next]: value });
    onChange(next);
  }
  return (
    <nav aria-label="Pages" className="flex justify-end gap-2">
      <Button aria-disabled={!value} onClick={() => value && onChange(previous ?? "")}>
        {value && previous === undefined ? "First page" : "Previous"}
      </Button>
      <Button aria-disabled={!next} busy={busy} onClick={forward}>
        Next
      </Button>
    </nav>
  );
}
