import { z } from "zod";

export const SCOPES = [
  "conversations:read",
  "conversations:write",
  "messages:write",
  "avatars:read",
  "tts:write",
] as const;

export type Scope = (typeof SCOPES)[number];

export const ScopeName = z.enum(SCOPES).meta({ title: "Scope" });
