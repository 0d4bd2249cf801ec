"use client";

import { LogOut, MenuIcon } from "lucide-react";
import Link from "next/link";
import { type ReactElement, type ReactNode, useState } from "react";
import { useUser } from "../data/context";
import { LeakNotices } from "../keys/leak-notices";
import { Button } from "../ui/button";
import { Logo } from "../ui/logo";
import { Navigation } from "./navigation";

export function Shell({ children }: { children: ReactNode }): ReactElement {
  const { email, signOut } = useUser();
  const [menuOpen, setMenuOpen] = useState(false);
  return (
    <div className="flex flex-1 max-md:flex-col">
      <a href="#content" className="sr-only z-10 rounded bg-card focus:not-sr-only focus:absolute focus:p-2">
        Skip to content
      </a>
      <header className="shrink-0 bg-card max-md:border-b md:w-56 md:border-r">
        <div className="grid gap-4 p-3 md:sticky md:top-0">
          <div className="flex items-center justify-between">
            <Link href="/" className="px-2 py-1">
              <Logo />
            </Link>
            <Button className="md:hidden" aria-expanded={menuOpen} onClick={() => setMenuOpen(!menuOpen)}>
              <MenuIcon aria-hidden /> Menu
            </Button>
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
        <LeakNotices />
        {children}
      </main>
    </div>
  );
}
