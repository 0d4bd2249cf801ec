import type { Caller, KeyGrant } from "@/lib/base/caller";
import { AppError } from "@/lib/base/errors";

/** `key` is set on a refusal that its owner should be able to see. */
export type Verdict = { caller: Caller; refusal?: undefined } | { refusal: AppError; key?: KeyGrant };

const MESSAGES = {
  UNAUTHORIZED: "Authentication required. Provide an API key or JWT token.",
  INVALID_API_KEY: "The provided API key is invalid or has been revoked",
  TOKEN_EXPIRED: "Your authentication token has expired. Please sign in again.",
  TOKEN_INVALID: "The provided token is invalid.",
} as const;

/** The message is fixed for each code, so that a stranger learns nothing about why. */
export function refusal(code: keyof typeof MESSAGES, context?: { hint?: string; reason?: string }): AppError {
  return new AppError(code, MESSAGES[code], context);
}
