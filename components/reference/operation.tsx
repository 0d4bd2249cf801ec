import type { ReactElement, ReactNode } from "react";
import { CALLER_NAMES } from "@/lib/auth/permissions";
import type { CallerKind } from "@/lib/base/caller";
import type { JsonSchema, Operation } from "@/lib/http/openapi/types";
import { Badge, type Tone } from "../ui/badge";
import { CodeBlock } from "../ui/code";
import { Prose } from "./prose";
import { exampleOf, Fields } from "./schema";

export interface Endpoint extends Operation {
  method: string;
  path: string;
}

const METHOD_TONES: Record<string, Tone> = { GET: "good", POST: "accent", PATCH: "warn", DELETE: "bad" };

function curlFor({ method, path, security, requestBody }: Endpoint, host: string): string {
  const body = requestBody?.content["application/json"]?.schema;
  const credential = security.some((scheme) => "secretKey" in scheme) ? "$AVATARIUM_SECRET_KEY" : "$ID_TOKEN";
  return [
    `curl ${method === "GET" ? "" : `-X ${method} `}${host}${path.replace(/\{\w+\}/, "$ID")}`,
    security.length > 0 && `-H "Authorization: Bearer ${credential}"`,
    body && `-H "Content-Type: application/json"`,
    body && `-d '${JSON.stringify(exampleOf(body))}'`,
    path === "/v1/tts" && "-o speech.wav",
  ]
    .filter(Boolean)
    .join(" \\\n  ");
}

function Part({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <div>
      <h4 className="border-b pb-1 font-medium">{title}</h4>
      {children}
    </div>
  );
}

export function OperationSection({ endpoint, host }: { endpoint: Endpoint; host: string }): ReactElement {
  const { operationId, summary, description, method, path, security, requestBody, responses } = endpoint;
  const callers = security.map(
    (scheme) => CALLER_NAMES[(Object.keys(scheme)[0] ?? "anonymous") as CallerKind],
  );
  const [scope] = security.flatMap((scheme) => Object.values(scheme).flat());
  const parameters = endpoint.parameters.filter((parameter) => parameter.in !== "path");
  const properties = Object.fromEntries(
    parameters.map(({ name, description, schema, in: place }) => [
      place === "query" ? `?${name}` : name,
      { ...schema, description },
    ]),
  );
  const body = requestBody?.content["application/json"]?.schema;
  const successes = Object.entries(responses).filter(([status]) => status.startsWith("2"));
  return (
    <section
      id={operationId}
      className="grid scroll-mt-4 grid-cols-1 items-start gap-x-8 gap-y-4 border-t py-8 xl:grid-cols-2"
    >
      <div className="grid grid-cols-1 gap-3">
        <h3 className="font-semibold text-lg">{summary}</h3>
        <p className="wrap-anywhere">
          <Badge tone={METHOD_TONES[method]}>{method}</Badge> <code className="ml-1">{path}</code>
        </p>
        <p className="text-dim">
          <Prose
            text={`${description ?? ""} Takes ${callers.join(", or ") || "no credential"}.${scope ? ` Needs the scope \`${scope}\`.` : ""}`}
          />
        </p>
        {parameters.length > 0 && (
          <Part title="Query and headers">
            <Fields schema={{ properties }} />
          </Part>
        )}
        {body && (
          <Part title="Body">
            <Fields schema={body} markRequired />
          </Part>
        )}
      </div>
      <div className="grid grid-cols-1 gap-3">
        <CodeBlock code={curlFor(endpoint, host)} name={`the example for ${summary}`} />
        {successes.map(([status, { description, content }]) => {
          const data = content["application/json"]?.schema?.properties?.data as JsonSchema | undefined;
          return (
            <details key={status} className="rounded-lg border bg-card px-3 py-2">
              <summary>
                Answer: {status}, {Object.keys(content).join(" or ")}
              </summary>
              {data ? <Fields schema={data} /> : <p className="py-2 text-dim">{description}.</p>}
            </details>
          );
        })}
      </div>
    </section>
  );
}
