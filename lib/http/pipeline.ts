import { requireScopes } from "@/lib/auth/permissions";
import { AppError } from "@/lib/base/errors";
import { newId } from "@/lib/base/ids";
import { Meter } from "@/lib/records/limits/meter";
import { admit, type Passage } from "./admission";
import { describeClient } from "./client";
import type { Method, Resource, Route, RouteContext } from "./declaration";
import type { HeaderMap, Incoming, Outgoing } from "./exchange";
import { failureAnswer, failureBody, toFailure } from "./failure";
import { addLimitHeaders, addPreflightHeaders, baseHeaders, toAsciiJson } from "./headers";
import { runOnce } from "./idempotency";
import { parseJson, readBytes, readEnvironment, readPathId, readQuery, validate } from "./input";
import { type Outcome, runHandler, successAnswer } from "./outcome";
import { report } from "./report";

/** The one road that every request takes: credential, rate limit, permission, input, handler. */
async function travel(
  route: Route,
  request: Incoming,
  passage: Passage,
  requestId: string,
  headers: HeaderMap,
): Promise<Outcome> {
  const caller = await admit(route, request, passage);
  if (caller.kind === "jwt") caller.environment = readEnvironment(request);
  if (caller.key?.sunsetAt) headers.sunset = caller.key.sunsetAt.toUTCString();

  const scopes = route.scope ? [route.scope] : [];
  requireScopes(caller, scopes);

  const id = readPathId(request);
  const query = route.query ? validate(route.query, readQuery(request)) : {};
  const body =
    route.body && validate(route.body, parseJson(await readBytes(request), request.header("content-type")));
  const extraScopes = route.extraScopes?.({ query, body }) ?? [];
  requireScopes(caller, extraScopes);
  passage.scopes = [...scopes, ...extraScopes];
  const { client, meter } = passage;
  const context: RouteContext = { caller, client, id, query, body, requestId, request, meter, headers };
  return route.idempotent ? runOnce(route, context) : runHandler(route, context);
}

function answerUnrouted({ routes }: Resource, request: Incoming, headers: HeaderMap): Outgoing {
  if (request.method === "OPTIONS") {
    addPreflightHeaders(headers, request);
    return { status: 204, headers, body: null };
  }
  const methods = Object.keys(routes).join(", ");
  if (!methods) return failureAnswer(new AppError("NOT_FOUND", "No such route. See /docs."), headers);
  headers.allow = `${methods}${routes.GET ? ", HEAD" : ""}, OPTIONS`;
  return failureAnswer(new AppError("METHOD_NOT_ALLOWED", `This route takes ${methods}.`), headers);
}

/** Never rejects: whatever goes wrong becomes the contract's error. */
export async function answer(resource: Resource, request: Incoming): Promise<Outgoing> {
  const startedAt = Date.now();
  const requestId = newId("req");
  const headers = baseHeaders(requestId);
  const method = request.method === "HEAD" ? "GET" : request.method;
  const route = resource.routes[method as Method];
  if (!route) return answerUnrouted(resource, request, headers);

  const passage: Passage = { client: describeClient(request), meter: new Meter() };
  let outgoing: Outgoing;
  let failure: AppError | undefined;
  try {
    outgoing = successAnswer(
      route,
      await travel(route, request, passage, requestId, headers),
      requestId,
      headers,
    );
  } catch (error) {
    failure = toFailure(error, requestId);
    outgoing = failureAnswer(failure, headers);
    if (route.failureInHeader) headers["x-avatarium-error"] = toAsciiJson(failureBody(failure));
  }
  if (passage.meter.tightest) addLimitHeaders(headers, passage.meter.tightest);
  const endpoint = `${method} ${resource.path}`;
  report(request, passage, { requestId, endpoint, status: outgoing.status, startedAt, failure });
  return outgoing;
}
