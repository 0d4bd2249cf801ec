import type { ReactElement } from "react";
import { DAY, HOUR, MINUTE } from "@/lib/base/time";

const RELATIVE = new Intl.RelativeTimeFormat("en");

function inWords(time: Date): string {
  const ahead = time.getTime() - Date.now();
  const distance = Math.abs(ahead);
  if (distance < MINUTE) return ahead > 5000 ? "in under a minute" : "just now";
  if (distance < HOUR) return RELATIVE.format(Math.round(ahead / MINUTE), "minute");
  if (distance < DAY) return RELATIVE.format(Math.round(ahead / HOUR), "hour");
  if (distance < 14 * DAY) return RELATIVE.format(Math.round(ahead / DAY), "day");
  return time.toLocaleDateString(undefined, { dateStyle: "medium" });
}

/** In the browser's zone, as a datetime-local input takes it. */
export function toLocalInput(time: Date): string {
  return new Date(time.getTime() - time.getTimezoneOffset() * MINUTE).toISOString().slice(0, 16);
}

export function Time({ value, exact }: { value: string | null; exact?: boolean }): ReactElement {
  if (!value) return <span className="text-dim">Never</span>;
  const time = new Date(value);
  const full = time.toLocaleString(undefined, { dateStyle: "medium", timeStyle: "medium" });
  return (
    <time dateTime={value} title={exact ? value : full} className="whitespace-nowrap">
      {exact ? full : inWords(time)}
    </time>
  );
}
