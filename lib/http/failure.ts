import { explainDatabaseFailure } from "@/lib/base/db/failures";
import { AppError, type ErrorCode, isAppError } from "@/lib/base/errors";
import { log } from "@/lib/base/telemetry/log";
import { type HeaderMap, JSON_TYPE, type Outgoing } from "./exchange";

export const STATUS_OF: Record<ErrorCode, number> = {
  BAD_REQUEST: 400,
  UNAUTHORIZED: 401,
  INVALID_API_KEY: 401,
  TOKEN_EXPIRED: 401,
  TOKEN_INVALID: 401,
  INVALID_PASSWORD: 401,
  FORBIDDEN: 403,
  INSUFFICIENT_SCOPE: 403,
  ORIGIN_NOT_ALLOWED: 403,
  IP_NOT_ALLOWED: 403,
  QUOTA_EXCEEDED: 403,
  ACCOUNT_SUSPENDED: 403,
  NOT_FOUND: 404,
  METHOD_NOT_ALLOWED: 405,
  CONFLICT: 409,
  PAYLOAD_TOO_LARGE: 413,
  CONTENT_REFUSED: 422,
  RATE_LIMITED: 429,
  INTERNAL_ERROR: 500,
  SERVICE_UNAVAILABLE: 503,
  PROVIDER_ERROR: 503,
  PROVIDER_NOT_CONFIGURED: 503,
};

function classify(error: unknown): AppError {
  if (isAppError(error)) return error;
  if (error instanceof Error && (error.name === "AbortError" || error.name === "ResponseAborted")) {
    return new AppError("BAD_REQUEST", "The caller hung up before the answer.");
  }
  return (
    explainDatabaseFailure(error) ??
    new AppError("INTERNAL_ERROR", "Something went wrong on our side.", { cause: error })
  );
}

/** What the caller is told. Whatever lies behind it goes to the log. */
export function toFailure(error: unknown, requestId: string): AppError {
  const failure = classify(error);
  if (failure.cause) log().error({ requestId, code: failure.code, err: failure.cause }, failure.message);
  return failure;
}

export function failureBody({ code, message, context }: AppError): object {
  return {
    error: code === "BAD_REQUEST" ? { code, message, details: context.details ?? [] } : { code, message },
  };
}

/** RFC 6750: a request that presented nothing gets no error code. */
function challenge({ code, message, context }: AppError): string {
  const realm = 'Bearer realm="avatarium"';
  if (code === "INSUFFICIENT_SCOPE") return `${realm}, error="insufficient_scope", scope="${context.scope}"`;
  if (code === "UNAUTHORIZED" && !context.hint) return realm;
  return `${realm}, error="invalid_token", error_description="${context.hint ?? message}"`;
}

export function failureAnswer(failure: AppError, headers: HeaderMap): Outgoing {
  const status = STATUS_OF[failure.code];
  headers["content-type"] = JSON_TYPE;
  if (status === 401 || failure.code === "INSUFFICIENT_SCOPE")
    headers["www-authenticate"] = challenge(failure);
  const { retryAfter = failure.code === "SERVICE_UNAVAILABLE" ? 1 : undefined } = failure.context;
  if (retryAfter !== undefined) headers["retry-after"] = String(retryAfter);
  return { status, headers, body: JSON.stringify(failureBody(failure)) };
}
