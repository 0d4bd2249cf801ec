import type { ReactElement } from "react";
import { VisitorPage, type VisitorPageProps } from "@/components/embed/visitor-page";

export default function ChatPage({ params }: VisitorPageProps): ReactElement {
  return <VisitorPage params={params} mode="chat" />;
}
