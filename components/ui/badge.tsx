import type { ReactElement, ReactNode } from "react";

export const TONES = {
  plain: "bg-soft text-dim",
  accent: "bg-link/10 text-link",
  good: "bg-good/10 text-good",
  warn: "bg-warn/10 text-warn",
  bad: "bg-bad/10 text-bad",
};

export type Tone = keyof typeof TONES;

export function Badge({ tone = "plain", children }: { tone?: Tone; children: ReactNode }): ReactElement {
  return (
    <span
      className={`inline-block whitespace-nowrap rounded px-1.5 py-0.5 font-medium text-xs ${TONES[tone]}`}
    >
      {children}
    </span>
  );
}

export function HttpStatus({ status }: { status: number }): ReactElement {
  return <Badge tone={status === 429 ? "warn" : status >= 300 ? "bad" : "good"}>{status}</Badge>;
}

export function EnvironmentBadge({ environment }: { environment: "live" | "test" }): ReactElement {
  return environment === "live" ? <Badge tone="accent">Live</Badge> : <Badge tone="warn">Test</Badge>;
}
