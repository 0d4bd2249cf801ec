import { type ComponentProps, type ReactElement, type ReactNode, useEffect, useRef, useState } from "react";
import { Button } from "./button";
import { TextField } from "./fields";
import { toLocalInput } from "./time";

/** `onClear` is given while any filter is set. */
export function FilterBar({ onClear, children }: { onClear?(): void; children: ReactNode }): ReactElement {
  return (
    <search className="grid grid-cols-1 gap-2">
      <div className="grid grid-cols-2 gap-3 lg:grid-cols-4">{children}</div>
      {onClear && (
        <Button variant="quiet" className="-mb-3 justify-self-end" onClick={onClear}>
          Clear filters
        </Button>
      )}
    </search>
  );
}

type FilterProps = ComponentProps<typeof TextField>;

/** Reports what was typed after a pause, so that a word costs one request. */
export function TextFilter({ value, onChange, ...props }: FilterProps): ReactElement {
  // Kept until `value` catches up with it, or is changed from elsewhere.
  const [draft, setDraft] = useState<{ text: string; over: string; reported?: boolean }>();
  if (draft?.reported && draft.over !== value) setDraft(undefined);
  const timer = useRef<ReturnType<typeof setTimeout>>(undefined);
  useEffect(() => () => clearTimeout(timer.current), []);
  function type(text: string): void {
    setDraft({ text, over: value });
    clearTimeout(timer.current);
    timer.current = setTimeout(() => {
      setDraft({ text, over: value, reported: true });
      onChange(text);
    }, 350);
  }
  return <TextField type="search" {...props} value={draft?.text ?? value} onChange={type} />;
}

/** Its value is an ISO time, so that a shared view means the same in every zone. `dayAt` makes it pick a day. */
export function TimeFilter({
  value,
  onChange,
  dayAt,
  label,
}: FilterProps & { dayAt?: "start" | "end" }): ReactElement {
  const clock = dayAt && { start: "T00:00", end: "T23:59:59.999" }[dayAt];
  const shown = Number.isNaN(Date.parse(value)) ? "" : toLocalInput(new Date(value));
  return (
    <TextFilter
      label={label}
      type={dayAt ? "date" : "datetime-local"}
      max={dayAt ? "9999-12-31" : "9999-12-31T23:59"}
      value={dayAt ? shown.slice(0, 10) : shown}
      onChange={(text) => {
        const time = new Date(text + (clock ?? ""));
        // A year that is still being typed is not yet a filter.
        if (!text || time.getFullYear() > 2000) onChange(text && time.toISOString());
      }}
    />
  );
}
