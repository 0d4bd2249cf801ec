import { type ComponentProps, type ReactElement, type ReactNode, useEffect, useRef, useState } from "react";
import { Button } from "./button";
import { SelectField, TextField } from "./fields";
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

/** A value from the URL that `options` lacks is shown as `unlisted`, rather than as no filter. */
export function SelectFilter({
  any,
  options,
  unlisted,
  ...props
}: ComponentProps<typeof SelectField<string>> & { any: string; unlisted?: string }): ReactElement {
  const { value } = props;
  const extra =
    value && !options.some(([each]) => each === value) ? [[value, unlisted ?? value] as const] : [];
  return <SelectField {...props} options={[["", any], ...extra, ...options]} />;
}

type FilterProps = ComponentProps<typeof TextField>;

/** Reports what was typed after a pause, so that a word costs one request. */
export function TextFilter({ value, onChange, ...props }: FilterProps): ReactElement {
  const [draft, setDraft] = useState<string>();
  const typing = useRef<ReturnType<typeof setTimeout>>(undefined);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new value ends the draft, unless more is being typed
  useEffect(() => {
    if (!typing.current) setDraft(undefined);
  }, [value]);
  useEffect(() => () => clearTimeout(typing.current), []);
  function report(text: string): void {
    clearTimeout(typing.current);
    typing.current = undefined;
    onChange(text);
  }
  function type(text: string): void {
    setDraft(text);
    clearTimeout(typing.current);
    typing.current = setTimeout(report, 350, text);
  }
  return (
    <TextField
      type="search"
      {...props}
      value={draft ?? value}
      onChange={type}
      // Reported later, it would change the URL under a link that has just been clicked, and cancel it.
      onBlur={({ target }) => typing.current && report(target.value)}
    />
  );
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
