import type { ReactElement, ReactNode } from "react";

/** Paid calls against a monthly quota or budget. */
export function Meter({
  used,
  limit,
  note,
}: {
  used: number;
  limit: number;
  note?: ReactNode;
}): ReactElement {
  const share = used >= limit ? 1 : used / limit;
  return (
    <div className="grid gap-1.5">
      <p className="flex flex-wrap justify-between gap-x-4">
        <span>
          {used.toLocaleString()} of {limit.toLocaleString()} paid calls used this month
        </span>
        <span className="text-dim">{note}</span>
      </p>
      <div className="h-2 overflow-hidden rounded-full bg-edge">
        <div
          className={`h-full ${share === 1 ? "bg-danger" : share >= 0.8 ? "bg-amber-500" : "bg-accent"}`}
          style={{ width: `${100 * share}%` }}
        />
      </div>
    </div>
  );
}
