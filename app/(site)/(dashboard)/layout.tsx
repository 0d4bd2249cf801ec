import { connection } from "next/server";
import type { ReactElement, ReactNode } from "react";
import { Shell } from "@/components/shell/shell";
import { SignInGate } from "@/components/sign-in/gate";
import { config, firebaseSettings } from "@/lib/base/config/config";

export default async function DashboardLayout({ children }: { children: ReactNode }): Promise<ReactElement> {
  await connection();
  // By name, so that the service account stays on the server.
  const { projectId, apiKey, authDomain, localUrl } = firebaseSettings();
  return (
    <SignInGate firebase={{ projectId, apiKey, authDomain, localUrl }} appUrl={config().appUrl}>
      <Shell>{children}</Shell>
    </SignInGate>
  );
}
