import type { OpenApiDocument } from "@/lib/http/openapi/types";

/** A copy of the document with each `$ref` replaced by what it names. A model's name becomes its `title`. */
export function inlineModels(document: OpenApiDocument): OpenApiDocument {
  const components: Record<string, Record<string, object>> = document.components;
  return JSON.parse(
    JSON.stringify(document),
    function inline(_name: string, node: { $ref?: string } | null): unknown {
      if (!node?.$ref) return node;
      const { $ref, ...beside } = node;
      const [kind = "", title = ""] = $ref.split("/").slice(2);
      return { title, ...JSON.parse(JSON.stringify(components[kind]?.[title]), inline), ...beside };
    },
  );
}
