export const SCOPES = [
  "conversations:read",
  "conversations:write",
  "messages:write",
  "avatars:read",
  "tts:write",
] as const;

export type Scope = (typeof SCOPES)[number];
