import { Check, ChevronsUpDown } from "lucide-react";
import { usePathname, useRouter } from "next/navigation";
import { DropdownMenu } from "radix-ui";
import type { ReactElement } from "react";
import type { Membership } from "@/lib/access/accounts/schemas";
import { nameOfAccount, useMembership } from "../data/context";
import { ROLES } from "../data/roles";
import { MENU_PANEL, MENU_ROW } from "../ui/menu";

function AccountLabel({ account }: { account: Membership }): ReactElement {
  return (
    <span className="min-w-0 flex-1">
      <span className="block truncate font-medium">{nameOfAccount(account)}</span>
      <span className="block text-dim text-xs">
        {ROLES[account.role].name} · {account.plan === "pro" ? "Pro" : "Free"}
      </span>
    </span>
  );
}

export function AccountSwitcher(): ReactElement {
  const { account, accounts, refresh } = useMembership();
  const router = useRouter();
  // The page of one key, avatar or endpoint means nothing in another account, so its list is opened.
  const list = /^(\/settings)?\/[^/]*/.exec(usePathname())?.[0] ?? "/";
  return (
    <DropdownMenu.Root modal={false} onOpenChange={(open) => open && refresh()}>
      <DropdownMenu.Trigger className="flex w-full min-w-0 items-center gap-2 rounded-lg border px-2.5 py-1.5 text-left shadow-xs hover:bg-soft">
        <span className="sr-only">Switch account:</span>
        <AccountLabel account={account} />
        <ChevronsUpDown aria-hidden className="size-4 shrink-0 text-dim" />
      </DropdownMenu.Trigger>
      <DropdownMenu.Content
        align="start"
        sideOffset={4}
        className={`${MENU_PANEL} max-h-96 w-60 overflow-y-auto`}
      >
        <DropdownMenu.RadioGroup
          value={account.id}
          onValueChange={(id) => router.push(`${list}?account=${id}`)}
        >
          {accounts.map((each) => (
            <DropdownMenu.RadioItem
              key={each.id}
              value={each.id}
              className={`${MENU_ROW} flex items-center gap-2`}
            >
              <AccountLabel account={each} />
              <DropdownMenu.ItemIndicator>
                <Check aria-hidden className="size-4 text-link" />
              </DropdownMenu.ItemIndicator>
            </DropdownMenu.RadioItem>
          ))}
        </DropdownMenu.RadioGroup>
      </DropdownMenu.Content>
    </DropdownMenu.Root>
  );
}
