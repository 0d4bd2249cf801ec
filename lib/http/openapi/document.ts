import type { CallerKind } from "@/lib/base/caller";
import { isPublic, type Resource, type Route } from "@/lib/http/declaration";
import { answersOf } from "./answers";
import { ANSWER_HEADERS } from "./headers";
import { camelCase, Models } from "./models";
import { parametersOf, requestBodyOf } from "./requests";
import type { OpenApiDocument, Operation } from "./types";
import { webhooksOf } from "./webhooks";

const CREDENTIALS: Record<Exclude<CallerKind, "anonymous"> | "managementKey", string> = {
  secretKey: "A secret API key: av_live_… or av_test_…",
  browserKey: "An API key of the kind `browser`, from one of its allowed origins",
  managementKey: "An API key of the kind `management`, which manages other keys and cannot talk",
  clientToken: "A short-lived token for one avatar: av_ct_…",
  jwt: "A Firebase ID token",
};

function securityOf(route: Route): Operation["security"] {
  if (isPublic(route)) return [];
  const scopes = route.scope ? [route.scope] : [];
  return route.callers.map((kind) => (kind === "anonymous" ? {} : { [kind]: scopes }));
}

export function describeApi(resources: Resource[]): OpenApiDocument {
  const models = new Models();
  const answered = resources.flatMap(({ path, routes }) =>
    Object.entries(routes).map(([method, route]) => ({
      path,
      method: method.toLowerCase(),
      route,
      responses: answersOf(path, route, models),
    })),
  );
  const webhooks = webhooksOf(models);
  const paths: OpenApiDocument["paths"] = {};
  for (const { path, method, route, responses } of answered) {
    paths[path] ??= {};
    paths[path][method] = {
      operationId: camelCase(route.summary),
      summary: route.summary,
      description: route.description,
      tags: [path.split(/[/.]/)[2] ?? ""],
      security: securityOf(route),
      parameters: parametersOf(path, route, models),
      requestBody: requestBodyOf(route, models),
      responses,
    };
  }
  return {
    openapi: "3.1.0",
    info: {
      title: "Avatarium",
      version: "1",
      description: "Avatars, conversations and speech behind API keys.",
    },
    servers: [{ url: "/" }],
    paths,
    webhooks,
    components: {
      schemas: models.all(),
      headers: ANSWER_HEADERS,
      securitySchemes: Object.fromEntries(
        Object.entries(CREDENTIALS).map(([kind, description]) => [
          kind,
          { type: "http", scheme: "bearer", description },
        ]),
      ),
    },
  };
}
