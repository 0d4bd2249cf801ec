import type { z } from "zod";
import { config } from "@/lib/base/config/config";
import { isAppError } from "@/lib/base/errors";
import { providerError } from "@/lib/base/remote/provider-error";

interface HostedCall {
  provider: string;
  url: string;
  headers: Record<string, string>;
  body?: object;
  signal?: AbortSignal;
}

/** Gives the whole body of a good answer from a hosted speech provider. */
export async function fetchBytes({ provider, url, headers, body, signal }: HostedCall): Promise<Buffer> {
  // Speech is sent only when all of it is made, which takes longer than a model's first word.
  const timeout = AbortSignal.timeout(config().providerTimeoutMs * (body ? 3 : 1));
  try {
    const response = await fetch(url, {
      method: body ? "POST" : "GET",
      headers: { ...headers, "content-type": "application/json" },
      body: body && JSON.stringify(body),
      signal: signal ? AbortSignal.any([signal, timeout]) : timeout,
      cache: "no-store",
      // A redirect would carry the key in a custom header to another host.
      redirect: "error",
    });
    const bytes = Buffer.from(await response.arrayBuffer());
    if (!response.ok) throw providerError(provider, response.status, bytes.toString());
    if (bytes.length === 0) throw providerError(provider, "sent an empty answer");
    return bytes;
  } catch (error) {
    signal?.throwIfAborted();
    throw isAppError(error)
      ? error
      : providerError(provider, timeout.aborted ? "did not answer in time" : undefined, error);
  }
}

export async function fetchJson<Schema extends z.ZodType>(
  call: HostedCall,
  schema: Schema,
): Promise<z.output<Schema>> {
  const bytes = await fetchBytes(call);
  try {
    return schema.parse(JSON.parse(bytes.toString()));
  } catch {
    throw providerError(call.provider, "sent an answer that could not be read");
  }
}
