import { z } from "zod";

export const AI_PROVIDERS = ["groq", "openai", "gemini", "anthropic", "custom"] as const;
export type AiProvider = (typeof AI_PROVIDERS)[number];

export const SpeechProvider = z.enum(["local", "google", "elevenlabs"]).meta({ title: "SpeechProvider" });
export type SpeechProvider = z.output<typeof SpeechProvider>;

// Each provider's voice ids have their own shape. Google's begin with their language.
export const GOOGLE_VOICE = /^([a-z]{2,3}-[A-Z\d]{2,3})-[\w-]+$/;
export const ELEVENLABS_VOICE = /^[0-9A-Za-z]{20}$/;
