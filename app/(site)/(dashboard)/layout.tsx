import type { ReactElement, ReactNode } from "react";
import { AccountScope } from "@/components/shell/account-scope";
import { Shell } from "@/components/shell/shell";
import { SignInGate } from "@/components/sign-in/gate";
import { gateSettings } from "@/components/sign-in/settings";

export default async function DashboardLayout({ children }: { children: ReactNode }): Promise<ReactElement> {
  return (
    <SignInGate {...(await gateSettings())}>
      <AccountScope>
        <Shell>{children}</Shell>
      </AccountScope>
    </SignInGate>
  );
}
