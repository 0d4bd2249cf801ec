import type { Metadata } from "next";
import type { ReactElement } from "react";
import { RolePage } from "@/components/data/roles";
import { PlaygroundPage } from "@/components/playground/playground-page";

export const metadata: Metadata = { title: "Playground" };

export default function Playground(): ReactElement {
  return (
    <RolePage title="Playground" needs="developer">
      <PlaygroundPage />
    </RolePage>
  );
}
