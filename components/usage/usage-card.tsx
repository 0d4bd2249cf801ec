import { type ReactElement, type ReactNode, useState } from "react";
import { Bar, BarChart, CartesianGrid, Tooltip, XAxis, YAxis } from "recharts";
import type { Usage, UsageRange } from "@/lib/records/usage/schemas";
import { useResource } from "../data/queries";
import { HttpStatus } from "../ui/badge";
import { Choice } from "../ui/fields";
import { Card } from "../ui/layout";
import { Empty, Loaded } from "../ui/states";

const SERIES = [
  { field: "succeeded", name: "Succeeded", color: "var(--color-accent)" },
  { field: "failed", name: "Failed", color: "#e5484d" },
  { field: "rateLimited", name: "Rate-limited", color: "#e9a23b" },
] as const;

const TIME_FORMATS: Record<UsageRange, Intl.DateTimeFormatOptions> = {
  "24h": { hour: "numeric", minute: "2-digit" },
  "7d": { weekday: "short", hour: "numeric" },
  // Its steps are UTC days, which another zone would name wrongly.
  "30d": { month: "short", day: "numeric", timeZone: "UTC" },
};

function Chart({ series, range }: { series: Usage["series"]; range: UsageRange }): ReactElement {
  const label = (time: unknown): string =>
    new Date(String(time)).toLocaleString(undefined, TIME_FORMATS[range]);
  const axis = { tickLine: false, axisLine: false, tick: { fill: "var(--color-dim)", fontSize: 12 } };
  return (
    <BarChart responsive data={series} title="Requests over time" style={{ width: "100%", height: 200 }}>
      <CartesianGrid vertical={false} stroke="var(--color-edge)" />
      <XAxis dataKey="time" tickFormatter={label} minTickGap={32} {...axis} />
      <YAxis allowDecimals={false} width="auto" {...axis} />
      <Tooltip
        labelFormatter={label}
        cursor={{ fill: "var(--color-soft)" }}
        itemStyle={{ color: "var(--color-ink)" }}
        contentStyle={{ background: "var(--color-card)", borderColor: "var(--color-edge)", borderRadius: 8 }}
      />
      {SERIES.map(({ field, name, color }) => (
        <Bar key={field} dataKey={field} name={name} fill={color} stackId="all" isAnimationActive={false} />
      ))}
    </BarChart>
  );
}

function Counts({
  title,
  rows,
}: {
  title: string;
  rows: { id: string | number; label: ReactNode; count: number }[];
}): ReactElement {
  return (
    <div className="min-w-0">
      <h3 className="mb-1 font-medium text-dim text-xs">{title}</h3>
      <ul className="divide-y">
        {rows.map(({ id, label, count }) => (
          <li key={id} className="flex items-center justify-between gap-4 py-1.5 tabular-nums">
            {label} {count.toLocaleString()}
          </li>
        ))}
      </ul>
    </div>
  );
}

function UsageFigures({
  usage: { series, byEndpoint, byStatus },
  range,
}: {
  usage: Usage;
  range: UsageRange;
}): ReactElement {
  return (
    <>
      <dl className="flex flex-wrap gap-x-8 gap-y-2">
        {SERIES.map(({ field, name, color }) => (
          <div key={field}>
            <dt className="flex items-center gap-1.5 text-dim text-xs">
              <span className="size-2 rounded-full" style={{ background: color }} /> {name}
            </dt>
            <dd className="font-semibold text-xl tabular-nums">
              {series.reduce((sum, point) => sum + point[field], 0).toLocaleString()}
            </dd>
          </div>
        ))}
      </dl>
      <Chart series={series} range={range} />
      <div className="grid gap-x-8 gap-y-4 sm:grid-cols-[2fr_1fr]">
        <Counts
          title="By endpoint"
          rows={byEndpoint.map(({ endpoint, count }) => ({
            id: endpoint,
            count,
            label: <code className="wrap-anywhere text-xs">{endpoint}</code>,
          }))}
        />
        <Counts
          title="By status"
          rows={byStatus.map(({ status, count }) => ({
            id: status,
            count,
            label: <HttpStatus status={status} />,
          }))}
        />
      </div>
    </>
  );
}

export function UsageCard({ keyId }: { keyId: string }): ReactElement {
  const [range, setRange] = useState<UsageRange>("24h");
  const query = useResource<Usage>(`/keys/${keyId}/usage`, { query: { range }, live: true });
  return (
    <Card
      title="Usage"
      actions={
        <Choice
          label="Range"
          hideLabel
          value={range}
          onChange={setRange}
          options={[
            ["24h", "24 hours"],
            ["7d", "7 days"],
            ["30d", "30 days"],
          ]}
        />
      }
    >
      <Loaded query={query}>
        {(usage) =>
          usage.total > 0 ? (
            <UsageFigures usage={usage} range={range} />
          ) : (
            <Empty title="No requests in this range">Calls with this key show here within seconds.</Empty>
          )
        }
      </Loaded>
    </Card>
  );
}
