export type ErrorCode =
  | "BAD_REQUEST"
  | "UNAUTHORIZED"
  | "INVALID_API_KEY"
  | "TOKEN_EXPIRED"
  | "TOKEN_INVALID"
  | "INVALID_PASSWORD"
  | "FORBIDDEN"
  | "INSUFFICIENT_SCOPE"
  | "ORIGIN_NOT_ALLOWED"
  | "IP_NOT_ALLOWED"
  | "QUOTA_EXCEEDED"
  | "NOT_FOUND"
  | "METHOD_NOT_ALLOWED"
  | "CONFLICT"
  | "PAYLOAD_TOO_LARGE"
  | "RATE_LIMITED"
  | "INTERNAL_ERROR"
  | "SERVICE_UNAVAILABLE"
  | "PROVIDER_ERROR"
  | "PROVIDER_NOT_CONFIGURED"
  | "NETWORK_ERROR"
  | "UNEXPECTED_RESPONSE";
export interface Failure {
  code: ErrorCode;
  message: string;
  details?: {
    field: string;
    message: string;
  }[];
}
export declare class AvatariumError extends Error {
  readonly name = "AvatariumError";
  readonly code: ErrorCode;
  readonly details: NonNullable<Failure["details"]>;
  /** 0 if there was no answer. */
  readonly status: number;
  readonly requestId?: string;
  /** In seconds. */
  readonly retryAfter?: number;
  constructor({ code, message, details }: Failure, response?: Response, cause?: unknown);
}
export declare function unexpectedResponse(response: Response): AvatariumError;
export declare function networkError(cause?: unknown): AvatariumError;
export declare function errorOf(response: Response): Promise<AvatariumError>;
