import type { Metadata } from "next";
import { headers } from "next/headers";
import type { ReactElement } from "react";
import { describeOwnApi } from "@/app/api/v1/catalog";
import { Reference } from "@/components/reference/reference";
import { config } from "@/lib/base/config/config";

export const metadata: Metadata = { title: "API reference" };

export default async function DocsPage(): Promise<ReactElement> {
  const request = await headers();
  const host = config().appUrl ?? `${request.get("x-forwarded-proto") ?? "http"}://${request.get("host")}`;
  return <Reference document={await describeOwnApi()} host={host} />;
}
