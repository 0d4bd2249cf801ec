export const ERROR_CODES = [
  "BAD_REQUEST",
  "UNAUTHORIZED",
  "INVALID_API_KEY",
  "TOKEN_EXPIRED",
  "TOKEN_INVALID",
  "INVALID_PASSWORD",
  "FORBIDDEN",
  "INSUFFICIENT_SCOPE",
  "ORIGIN_NOT_ALLOWED",
  "IP_NOT_ALLOWED",
  "QUOTA_EXCEEDED",
  "ACCOUNT_SUSPENDED",
  "NOT_FOUND",
  "METHOD_NOT_ALLOWED",
  "CONFLICT",
  "PAYLOAD_TOO_LARGE",
  "CONTENT_REFUSED",
  "RATE_LIMITED",
  "INTERNAL_ERROR",
  "SERVICE_UNAVAILABLE",
  "PROVIDER_ERROR",
  "PROVIDER_NOT_CONFIGURED",
] as const;

export type ErrorCode = (typeof ERROR_CODES)[number];

export interface FieldError {
  field: string;
  message: string;
}

interface ErrorContext {
  details?: FieldError[];
  /** The true reason, for the key's owner alone. */
  reason?: string;
  /** Help that follows from the Authorization header alone, for the challenge. */
  hint?: string;
  /** Whole seconds to wait, for `Retry-After`. */
  retryAfter?: number;
  /** The scope that the credential lacks, for the challenge. */
  scope?: string;
  /** For the operator's log alone. */
  cause?: unknown;
}

/** A failure whose code and message are safe to show to the caller. */
export class AppError extends Error {
  override readonly name = "AppError";

  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly context: ErrorContext = {},
  ) {
    super(message, { cause: context.cause });
  }
}

/** By name, since a singleton may throw another bundle's copy of the class. */
export function isAppError(error: unknown): error is AppError {
  return error instanceof Error && error.name === "AppError";
}

export function badRequest(...details: FieldError[]): AppError {
  const message = details.map(({ field, message }) => `${field}: ${message}`).join("; ");
  return new AppError("BAD_REQUEST", message, { details });
}

export function notFound(what: string): AppError {
  return new AppError("NOT_FOUND", `${what} not found`);
}

export function conflict(message: string): AppError {
  return new AppError("CONFLICT", message);
}

export function forbidden(message: string): AppError {
  return new AppError("FORBIDDEN", message);
}

export function accountSuspended(): AppError {
  return new AppError("ACCOUNT_SUSPENDED", "This account has been suspended by the server's operator.");
}

export function unavailable(service: string, cause?: unknown): AppError {
  return new AppError("SERVICE_UNAVAILABLE", `${service} is unavailable. Try again shortly.`, { cause });
}

export function messageOf(error: unknown): string {
  // A refused connection to a name with several addresses has no message of its own.
  if (error instanceof AggregateError && !error.message) return messageOf(error.errors[0]);
  return error instanceof Error ? error.message : String(error);
}

const REFUSALS = {
  UNAUTHORIZED: "Authentication required. Provide an API key or JWT token.",
  INVALID_API_KEY: "The provided API key is invalid or has been revoked",
  TOKEN_EXPIRED: "Your authentication token has expired. Please sign in again.",
  TOKEN_INVALID: "The provided token is invalid.",
} as const;

/** The message is fixed for each code, so that a stranger learns nothing about why. */
export function refusal(code: keyof typeof REFUSALS, context?: { hint?: string; reason?: string }): AppError {
  return new AppError(code, REFUSALS[code], context);
}
