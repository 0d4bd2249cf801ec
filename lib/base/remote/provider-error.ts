import { AppError } from "@/lib/base/errors";
import { DAY, SECOND } from "@/lib/base/time";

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
  retryAfter?: number,
): AppError {
  const message = `The provider ${provider} ${typeof problem === "string" ? problem : describeStatus(problem)}.`;
  return new AppError("PROVIDER_ERROR", message, { cause: cause ?? message, retryAfter });
}

/** The wait that a provider asks for, in whole seconds. Google gives it in the body, the others in a header. */
export function retryAfterOf(header: string | null | undefined, body = ""): number | undefined {
  const asked = header || /"retryDelay":\s*"([\d.]+)s"/.exec(body)?.[1];
  if (!asked) return undefined;
  const seconds = /^[\d.]+$/.test(asked) ? Number(asked) : (Date.parse(asked) - Date.now()) / SECOND;
  return Number.isNaN(seconds) ? undefined : Math.min(Math.max(Math.ceil(seconds), 1), DAY / SECOND);
}
