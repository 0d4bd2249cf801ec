export const AI_PROVIDERS = ["groq", "openai", "gemini", "anthropic", "custom"] as const;

export type AiProvider = (typeof AI_PROVIDERS)[number];
