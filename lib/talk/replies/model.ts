import { createAnthropic } from "@ai-sdk/anthropic";
import { createGoogleGenerativeAI } from "@ai-sdk/google";
import { createGroq } from "@ai-sdk/groq";
import { createOpenAI } from "@ai-sdk/openai";
import { createOpenAICompatible } from "@ai-sdk/openai-compatible";
import type { LanguageModel } from "ai";
import { config } from "@/lib/base/config/config";
import { AppError } from "@/lib/base/errors";
import type { AiProvider } from "@/lib/base/providers";

type Connect = (options: { apiKey?: string; baseURL?: string }, model: string) => LanguageModel;

const PROVIDERS: Record<AiProvider, { needs: string; connect: Connect }> = {
  groq: { needs: "GROQ_API_KEY", connect: (options, model) => createGroq(options)(model) },
  // Chat Completions, which gateways in front of OpenAI also speak, and which stores nothing by default.
  openai: { needs: "OPENAI_API_KEY", connect: (options, model) => createOpenAI(options).chat(model) },
  gemini: { needs: "GEMINI_API_KEY", connect: (options, model) => createGoogleGenerativeAI(options)(model) },
  anthropic: { needs: "ANTHROPIC_API_KEY", connect: (options, model) => createAnthropic(options)(model) },
  custom: {
    needs: "AI_BASE_URL and AI_MODEL",
    connect: ({ apiKey, baseURL = "" }, model) =>
      createOpenAICompatible({ name: "custom", apiKey, baseURL })(model),
  },
};

export interface ChosenModel {
  provider: AiProvider;
  model: LanguageModel;
}

/** Without a provider, the server's default. Without a model name, that provider's default. */
export function chooseModel(requested: AiProvider | undefined, modelName?: string | null): ChosenModel {
  const provider = requested ?? config().defaultAiProvider;
  const settings = provider && config().models[provider];
  if (!provider || !settings) {
    const options = provider ? [PROVIDERS[provider]] : Object.values(PROVIDERS);
    throw new AppError(
      "PROVIDER_NOT_CONFIGURED",
      `Live replies need an AI provider. Set ${options.map(({ needs }) => needs).join(", or ")} on the server, or use a test key.`,
    );
  }
  const options = { apiKey: settings.apiKey, baseURL: settings.baseUrl };
  return { provider, model: PROVIDERS[provider].connect(options, modelName ?? settings.model) };
}
