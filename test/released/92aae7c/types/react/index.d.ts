export { Avatar, type AvatarProps } from "./avatar.tsx";
export { AvatariumEmbed, type AvatariumEmbedProps } from "./embed.tsx";
export type { AvatariumEmbedHandle, AvatarState, EmbedMode, Mood, SpeakOptions } from "./protocol.ts";
