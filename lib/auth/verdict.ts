import type { Caller } from "@/lib/base/caller";
import { AppError } from "@/lib/base/errors";
import type { Attribution } from "@/lib/records/usage/sources";

/** A refusal has `whose` if an owner should be able to see it, and `userId` if the sign-in itself was good. */
export type Verdict =
  | { caller: Caller; whose?: Attribution; refusal?: undefined }
  | { refusal: AppError; whose?: Attribution; userId?: string };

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
