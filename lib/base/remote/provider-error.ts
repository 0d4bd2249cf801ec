import { AppError } from "@/lib/base/errors";

function describeStatus(status: number | undefined): string {
  if (status === 401 || status === 403) return "refused the server's credentials";
  if (status === 429) return "is limiting this server's requests";
  return status && status >= 400 ? `answered with status ${status}` : "could not be reached, or broke off";
}

/** The message is ours alone. A provider's own text may quote its key, so that goes to the log, redacted. */
export function providerError(
  provider: string,
  problem: string | number | undefined,
  cause?: unknown,
): AppError {
  const message = `The provider ${provider} ${typeof problem === "string" ? problem : describeStatus(problem)}.`;
  return new AppError("PROVIDER_ERROR", message, { cause: cause ?? message });
}
