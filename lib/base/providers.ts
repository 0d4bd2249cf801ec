import { z } from "zod";

export const AI_PROVIDERS = ["groq", "openai", "gemini", "anthropic", "custom"] as const;
export type AiProvider = (typeof AI_PROVIDERS)[number];

export const SpeechProvider = z.enum(["local", "google", "elevenlabs"]);
export type SpeechProvider = z.output<typeof SpeechProvider>;
