import type { Resource } from "@/lib/http/declaration";
import type { Handler } from "@/lib/http/hosts/next";
import { describeApi } from "@/lib/http/openapi/document";
import type { OpenApiDocument } from "@/lib/http/openapi/types";

/** Every resource in this folder, so that a new route file is documented and tested by itself. */
export async function loadResources(): Promise<Resource[]> {
  const files = Object.values(import.meta.glob("./**/route.ts"));
  const modules = (await Promise.all(files.map((load) => load()))) as { GET: Handler }[];
  return modules
    .map((module) => module.GET.resource)
    .filter(({ routes }) => Object.keys(routes).length > 0)
    .sort((a, b) => (a.path < b.path ? -1 : 1));
}

let document: Promise<OpenApiDocument> | undefined;

export function describeOwnApi(): Promise<OpenApiDocument> {
  document ??= loadResources().then(describeApi);
  return document;
}
