import type { ReactElement, ReactNode } from "react";
import { TONES, type Tone } from "./badge";
import { explain } from "./explain";

interface NoticeProps {
  tone?: Tone;
  /** Read out by a screen reader when it appears. */
  alert?: boolean;
  action?: ReactNode;
  children: ReactNode;
}

export function Notice({ tone = "plain", alert, action, children }: NoticeProps): ReactElement {
  return (
    <div
      role={alert ? "alert" : undefined}
      className={`flex flex-wrap items-center gap-x-4 gap-y-2 rounded-lg px-3.5 py-2.5 text-left ${TONES[tone]}`}
    >
      <div className="wrap-anywhere min-w-0 flex-1 basis-60">{children}</div>
      {action && <div className="flex gap-2 text-ink">{action}</div>}
    </div>
  );
}

export function ErrorNotice({
  error,
  action,
}: {
  error?: Error | null;
  action?: ReactNode;
}): ReactElement | null {
  return error ? (
    <Notice tone="bad" alert action={action}>
      {explain(error)}
    </Notice>
  ) : null;
}
