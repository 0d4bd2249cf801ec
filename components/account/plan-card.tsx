import type { ReactElement } from "react";
import { useAccount } from "../data/queries";
import { Card, Facts } from "../ui/layout";
import { Loaded } from "../ui/states";
import { QuotaMeter } from "../usage/quota-meter";

export function PlanCard(): ReactElement {
  const account = useAccount({ live: "slow" });
  return (
    <Card title="Plan and limits" description="This server's operator sets your plan.">
      <Loaded query={account}>
        {({ plan, limits, quota, providers }) => (
          <>
            <Facts
              items={{
                Plan: plan === "pro" ? "Pro" : "Free",
                "Rate limit": `${limits.requestsPerMinute} requests a minute for each key, in bursts of up to ${limits.burst}`,
                "Active keys": `Up to ${limits.activeKeys.toLocaleString()}`,
                "Live replies":
                  providers.replies.join(", ") || "No AI provider is set, so only the sandbox replies",
                Speech: providers.speech.join(", "),
              }}
            />
            <QuotaMeter quota={quota} />
          </>
        )}
      </Loaded>
    </Card>
  );
}
