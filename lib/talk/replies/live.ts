import { APICallError, streamText } from "ai";
import { config } from "@/lib/base/config/config";
import { isAppError } from "@/lib/base/errors";
import { providerError } from "@/lib/base/remote/provider-error";
import { MINUTE } from "@/lib/base/time";
import type { ChosenModel } from "./model";

export interface Prompt {
  system: string;
  messages: { role: "user" | "assistant"; content: string }[];
}

const MAX_OUTPUT_TOKENS = 2048;
/** For a server that ignores the token limit. */
const MAX_REPLY_LENGTH = 20_000;

// The SDK would print its warnings as plain text among our JSON log lines.
globalThis.AI_SDK_LOG_WARNINGS = false;

/** Yields a reply piece by piece. Anything short of a whole reply throws. */
export async function* streamReply(
  { provider, model }: ChosenModel,
  prompt: Prompt,
  callerLeft: AbortSignal,
): AsyncGenerator<string> {
  const { providerTimeoutMs } = config();
  const stop = new AbortController();
  const silence = setTimeout(() => stop.abort(), providerTimeoutMs);
  const overall = setTimeout(() => stop.abort(), providerTimeoutMs + 2 * MINUTE);
  let reply = "";
  let finished = false;
  try {
    const { fullStream } = streamText({
      ...prompt,
      model,
      maxOutputTokens: MAX_OUTPUT_TOKENS,
      // The caller can retry, and would otherwise wait through our back-off.
      maxRetries: 0,
      abortSignal: AbortSignal.any([callerLeft, stop.signal]),
      onError: () => {},
    });
    for await (const part of fullStream) {
      silence.refresh();
      if (part.type === "error") throw part.error;
      // A stream that was cut cleanly also "finishes", but without the provider's own reason.
      if (part.type === "finish") finished = part.rawFinishReason != null && part.finishReason !== "error";
      if (part.type !== "text-delta" || part.text === "") continue;
      reply += part.text;
      if (reply.length > MAX_REPLY_LENGTH) throw providerError(provider, "sent too long a reply");
      yield part.text;
    }
    if (!finished) throw providerError(provider, "broke off its reply");
    if (reply.trim() === "") throw providerError(provider, "sent an empty reply");
  } catch (error) {
    callerLeft.throwIfAborted();
    if (stop.signal.aborted) throw providerError(provider, "did not answer in time");
    if (isAppError(error)) throw error;
    // Such an error may quote the conversation, which has no place in a log.
    if (!APICallError.isInstance(error))
      throw providerError(provider, undefined, (error as Error | undefined)?.name);
    throw providerError(provider, error.statusCode, error);
  } finally {
    clearTimeout(silence);
    clearTimeout(overall);
    stop.abort();
  }
}
