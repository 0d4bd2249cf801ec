"use client";

import type { ComponentProps, ReactElement, ReactNode } from "react";
import type { Role } from "@/lib/base/roles";
import { Page } from "../ui/layout";
import { RefusableButton } from "../ui/refusable-button";
import { Empty } from "../ui/states";
import { useMembership } from "./context";
import { useAccount } from "./queries";

export const ROLES: Record<Role, { name: string; withArticle: string; may: string }> = {
  viewer: {
    name: "Viewer",
    withArticle: "a viewer",
    may: "A viewer can read everything but webhooks and invitations.",
  },
  developer: {
    name: "Developer",
    withArticle: "a developer",
    may: "A developer can change and use keys and avatars.",
  },
  owner: {
    name: "Owner",
    withArticle: "an owner",
    may: "An owner can change everything, including members, management keys, webhooks and the account itself.",
  },
};

interface Need {
  needs: Exclude<Role, "viewer">;
  /** It is something that a suspended account may still do. */
  evenSuspended?: boolean;
}

/** Gives the reason why the server would refuse the user something, if it would. */
export function useRefusal(): (need: Need) => string | undefined {
  const { role } = useMembership().account;
  const suspended = useAccount().data?.suspended;
  return ({ needs, evenSuspended }) => {
    if (role !== "owner" && role !== needs) {
      const who = needs === "owner" ? "an owner" : "a developer or an owner";
      return `Only ${who} can do this. You are ${ROLES[role].withArticle} in this account.`;
    }
    return suspended && !evenSuspended ? "This cannot be done while the account is suspended." : undefined;
  };
}

export function RoleButton({
  needs,
  evenSuspended,
  ...props
}: Need & ComponentProps<typeof RefusableButton>): ReactElement {
  return <RefusableButton refusal={useRefusal()({ needs, evenSuspended })} {...props} />;
}

/** For a page that is of no use without the role. */
export function RolePage({
  title,
  children,
  ...need
}: Need & { title: string; children: ReactNode }): ReactNode {
  const refusal = useRefusal()(need);
  return refusal ? (
    <Page title={title}>
      <Empty title="Not available to you">{refusal}</Empty>
    </Page>
  ) : (
    children
  );
}
