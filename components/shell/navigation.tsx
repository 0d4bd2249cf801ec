import {
  Activity,
  BookOpen,
  FlaskConical,
  House,
  KeyRound,
  type LucideIcon,
  MessagesSquare,
  ScrollText,
  Server,
  Settings,
  Smile,
  UsersRound,
  Webhook,
} from "lucide-react";
import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactElement } from "react";
import { useAccount } from "../data/queries";

type Entry = [href: string, label: string, icon: LucideIcon];

const MAIN: Entry[] = [
  ["/", "Overview", House],
  ["/avatars", "Avatars", Smile],
  ["/playground", "Playground", FlaskConical],
  ["/conversations", "Conversations", MessagesSquare],
  ["/requests", "Requests", Activity],
  ["/docs", "API reference", BookOpen],
];

const SETTINGS: Entry[] = [
  ["/settings/api-keys", "API Keys", KeyRound],
  ["/settings/team", "Team", UsersRound],
  ["/settings/webhooks", "Webhooks", Webhook],
  ["/settings/audit-log", "Audit log", ScrollText],
  ["/settings/account", "Account", Settings],
];

export function Navigation({ onNavigate }: { onNavigate(): void }): ReactElement {
  const path = usePathname();
  const isOperator = useAccount().data?.isOperator;
  const link = ([href, label, Icon]: Entry): ReactElement => (
    <Link
      key={href}
      href={href}
      onClick={onNavigate}
      aria-current={path === href || path.startsWith(`${href}/`) ? "page" : undefined}
      className="flex items-center gap-2.5 rounded-md px-2 py-1.5 font-medium text-dim hover:bg-soft hover:text-ink aria-[current]:bg-link/10 aria-[current]:text-link"
    >
      <Icon className="size-4" aria-hidden /> {label}
    </Link>
  );
  return (
    <nav aria-label="Main" className="grid gap-0.5">
      {MAIN.map(link)}
      <Link
        href="/settings"
        prefetch={false}
        onClick={onNavigate}
        className="mt-4 px-2 py-1 font-medium text-dim text-xs hover:text-ink"
      >
        Settings
      </Link>
      {SETTINGS.map(link)}
      {isOperator && <div className="mt-4 grid">{link(["/operator", "Operator", Server])}</div>}
    </nav>
  );
}
