"use client";

import { LogOut, MenuIcon } from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { type ReactElement, type ReactNode, useState } from "react";
import { useMembership, useUser } from "../data/context";
import { useAccount } from "../data/queries";
import { Notices } from "../notices/notices";
import { Button } from "../ui/button";
import { Logo } from "../ui/logo";
import { Notice } from "../ui/notice";
import { AccountSwitcher } from "./account-switcher";
import { Navigation } from "./navigation";

export function Shell({ children }: { children: ReactNode }): ReactElement {
  const { email, signOut } = useUser();
  const { accounts } = useMembership();
  const suspended = useAccount({ live: "slow" }).data?.suspended;
  const onOverview = usePathname() === "/";
  const [menuOpen, setMenuOpen] = useState(false);
  return (
    <div className="flex flex-1 max-md:flex-col">
      <a href="#content" className="sr-only z-10 rounded bg-card focus:not-sr-only focus:absolute focus:p-2">
        Skip to content
      </a>
      <header className="shrink-0 bg-card max-md:border-b md:w-56 md:border-r">
        <div className="z-10 grid grid-cols-1 gap-3 p-3 md:sticky md:top-0 md:max-h-dvh md:overflow-y-auto">
          <div className="flex items-center justify-between">
            <Link href="/" className="px-2 py-1">
              <Logo />
            </Link>
            <Button className="md:hidden" aria-expanded={menuOpen} onClick={() => setMenuOpen(!menuOpen)}>
              <MenuIcon aria-hidden /> Menu
            </Button>
          </div>
          {/* On a phone it takes room only from someone who has a choice to make. */}
          <div className={accounts.length > 1 || menuOpen ? undefined : "max-md:hidden"}>
            <AccountSwitcher />
          </div>
          <div className={`grid grid-cols-1 gap-4 ${menuOpen ? "" : "max-md:hidden"}`}>
            <Navigation onNavigate={() => setMenuOpen(false)} />
            <div className="flex items-center justify-between border-t pt-3 pl-2">
              <span className="truncate text-dim text-xs" title={email}>
                {email}
              </span>
              <Button
                variant="quiet"
                aria-label={`Sign out ${email}`}
                title="Sign out"
                onClick={() => signOut()}
              >
                <LogOut />
              </Button>
            </div>
          </div>
        </div>
      </header>
      <main
        id="content"
        className="mx-auto grid w-full min-w-0 max-w-6xl grid-cols-1 content-start gap-4 p-4 md:p-8"
      >
        {suspended && (
          <Notice tone="bad" alert>
            <strong className="font-semibold">This account is suspended.</strong> Its keys, embeds and
            webhooks do not work until this server's operator resumes it. You can still read it and revoke
            keys, and nothing is lost.
          </Notice>
        )}
        {!onOverview && <Notices leaksOnly />}
        {children}
      </main>
    </div>
  );
}
