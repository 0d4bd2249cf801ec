import type { Metadata } from "next";
import type { ReactElement } from "react";
import { gateSettings } from "@/components/sign-in/settings";
import { InvitePage } from "@/components/team/invite-page";

export const metadata: Metadata = { title: "Invitation" };

export default async function Invite(): Promise<ReactElement> {
  return <InvitePage settings={await gateSettings()} />;
}
