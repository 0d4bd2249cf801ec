import type { ReactElement } from "react";
import { useAccount } from "../data/queries";
import { Card, Facts } from "../ui/layout";
import { Loaded } from "../ui/states";

export function PlanCard(): ReactElement {
  const account = useAccount();
  return (
    <Card title="Plan and limits" description="This server's operator sets your plan.">
      <Loaded query={account}>
        {({ plan, limits, quota: { used, limit, resetsAt }, providers }) => (
          <>
            <Facts
              items={{
                Plan: plan === "pro" ? "Pro" : "Free",
                "Rate limit": `${limits.requestsPerMinute} requests a minute for each key, in bursts of up to ${limits.burst}`,
                "Active keys": `Up to ${limits.activeKeys}`,
                "Live replies":
                  providers.replies.join(", ") || "No AI provider is set, so only the sandbox replies",
                Speech: providers.speech.join(", "),
              }}
            />
            <div className="grid gap-1.5">
              <p className="flex flex-wrap justify-between gap-x-4">
                <span>
                  {used.toLocaleString()} of {limit.toLocaleString()} paid calls used this month
                </span>
                <span className="text-dim">
                  Resets{" "}
                  {new Date(resetsAt).toLocaleDateString(undefined, { dateStyle: "medium", timeZone: "UTC" })}
                </span>
              </p>
              <div className="h-2 overflow-hidden rounded-full bg-edge">
                <div
                  className={`h-full ${used >= limit ? "bg-danger" : "bg-accent"}`}
                  style={{ width: `${used >= limit ? 100 : (100 * used) / limit}%` }}
                />
              </div>
            </div>
          </>
        )}
      </Loaded>
    </Card>
  );
}
