import { z } from "zod";
import type { CallerKind } from "@/lib/base/caller";
import { ERROR_CODES } from "@/lib/base/errors";
import { isPublic, type Resource, type Route } from "./declaration";
import { STATUS_OF } from "./failure";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

interface Parameter {
  name: string;
  in: "path" | "query" | "header";
  required: boolean;
  description?: string;
  schema: JsonSchema;
}

type Contents = Record<string, { schema?: JsonSchema }>;

export interface Operation {
  operationId: string;
  summary: string;
  description?: string;
  tags: [string];
  security: Record<string, string[]>[];
  parameters: Parameter[];
  requestBody?: { required: boolean; content: Contents };
  responses: Record<string, { description: string; content: Contents }>;
}

export interface OpenApiDocument {
  openapi: string;
  info: { title: string; version: string; description: string };
  servers: { url: string }[];
  paths: Record<string, Record<string, Operation>>;
  components: { schemas: Record<string, JsonSchema>; securitySchemes: Record<string, object> };
}

const CREDENTIALS: Record<Exclude<CallerKind, "anonymous">, string> = {
  secretKey: "A secret API key: av_live_… or av_test_…",
  browserKey: "An API key of the kind `browser`, from one of its allowed origins",
  clientToken: "A short-lived token for one avatar: av_ct_…",
  jwt: "A Firebase ID token",
};

const Failure = z.object({
  error: z.object({
    code: z.enum(ERROR_CODES),
    message: z.string(),
    details: z.array(z.object({ field: z.string(), message: z.string() })).optional(),
  }),
});

function toJsonSchema(schema: z.ZodType, io: "input" | "output"): JsonSchema {
  const { $schema: _dialect, ...json } = z.toJSONSchema(schema, { io });
  return json;
}

function parametersOf(path: string, route: Route): Parameter[] {
  const parameters: Parameter[] = [];
  for (const [, name = ""] of path.matchAll(/\{(\w+)\}/g)) {
    parameters.push({ name, in: "path", required: true, schema: { type: "string" } });
  }
  const query = route.query && toJsonSchema(route.query, "input");
  for (const [name, property] of Object.entries(query?.properties ?? {})) {
    const { description, ...schema } = property as JsonSchema;
    parameters.push({
      name,
      in: "query",
      required: query?.required?.includes(name) ?? false,
      description,
      schema,
    });
  }
  const header = (name: string, description: string, schema: JsonSchema): number =>
    parameters.push({ name, in: "header", required: false, description, schema });
  if (route.idempotent) {
    header("Idempotency-Key", "Repeating a request within 24 hours replays its answer", {
      type: "string",
      maxLength: 255,
    });
  }
  if (route.scope && route.callers.includes("jwt")) {
    header("X-Avatarium-Environment", "For a sign-in token; a key's prefix decides its own", {
      enum: ["live", "test"],
    });
  }
  return parameters;
}

function successResponses({ returns, list, produces, status = 200 }: Route): Operation["responses"] {
  const responses: Operation["responses"] = {};
  if (produces) {
    const content: Contents = Object.fromEntries(produces.map((type) => [type, {}]));
    responses[200] = { description: "The content itself, with no envelope", content };
  }
  if (!returns) return responses;
  const meta = z.object({ requestId: z.string() });
  const envelope = list
    ? z.object({ data: z.array(returns), meta: meta.extend({ nextCursor: z.string().nullable() }) })
    : z.object({ data: returns, meta });
  const content = {
    ...responses[status]?.content,
    "application/json": { schema: toJsonSchema(envelope, "output") },
  };
  return { ...responses, [status]: { description: "Success", content } };
}

function failureResponses(): Operation["responses"] {
  const content = { "application/json": { schema: { $ref: "#/components/schemas/Failure" } } };
  const responses: Operation["responses"] = {};
  for (const status of new Set(Object.values(STATUS_OF))) {
    responses[status] = {
      description: ERROR_CODES.filter((code) => STATUS_OF[code] === status).join(", "),
      content,
    };
  }
  return responses;
}

function toOperation(path: string, route: Route): Operation {
  const scopes = route.scope ? [route.scope] : [];
  return {
    operationId: route.summary
      .toLowerCase()
      .replace(/\W+(\w?)/g, (_gap, letter: string) => letter.toUpperCase()),
    summary: route.summary,
    description: route.description,
    tags: [path.split(/[/.]/)[2] ?? ""],
    security: isPublic(route)
      ? []
      : route.callers.map((kind) => (kind === "anonymous" ? {} : { [kind]: scopes })),
    parameters: parametersOf(path, route),
    requestBody: route.body && {
      required: !route.body.safeParse({}).success,
      content: { "application/json": { schema: toJsonSchema(route.body, "input") } },
    },
    responses: {
      ...successResponses(route),
      ...failureResponses(),
    },
  };
}

export function describeApi(resources: Resource[]): OpenApiDocument {
  const operations = ({ path, routes }: Resource): Record<string, Operation> =>
    Object.fromEntries(
      Object.entries(routes).map(([method, route]) => [method.toLowerCase(), toOperation(path, route)]),
    );
  return {
    openapi: "3.1.0",
    info: {
      title: "Avatarium",
      version: "1",
      description: "Avatars, conversations and speech behind API keys.",
    },
    servers: [{ url: "/" }],
    paths: Object.fromEntries(resources.map((resource) => [resource.path, operations(resource)])),
    components: {
      schemas: { Failure: toJsonSchema(Failure, "output") },
      securitySchemes: Object.fromEntries(
        Object.entries(CREDENTIALS).map(([kind, description]) => [
          kind,
          { type: "http", scheme: "bearer", description },
        ]),
      ),
    },
  };
}
