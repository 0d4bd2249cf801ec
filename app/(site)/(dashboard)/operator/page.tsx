import type { Metadata } from "next";

export { OperatorPage as default } from "@/components/operator/operator-page";

export const metadata: Metadata = { title: "Operator" };
