import { z } from "zod";
import { Environment, requiredText, Timestamp } from "@/lib/base/fields";
import { AI_PROVIDERS } from "@/lib/base/providers";
import { SystemPrompt } from "@/lib/talk/avatars/schemas";
import { Message } from "./message-schemas";

export const NewConversation = z.strictObject({
  avatarId: requiredText(64).optional().describe("Defaults to a client token's avatar, or else aria-001"),
  provider: z.enum(AI_PROVIDERS).optional(),
  systemPrompt: SystemPrompt.optional().describe(
    "Replaces the avatar's. Not for browser keys or client tokens",
  ),
});

export const Conversation = z
  .object({
    id: z.uuid(),
    avatarId: z.string(),
    environment: Environment,
    status: z.enum(["active", "ended"]),
    title: z.string().nullable().describe("The start of its first message"),
    provider: z.string().nullable(),
    systemPrompt: z.string().nullable().optional().describe("For secret keys and sign-in tokens only"),
    messageCount: z.int(),
    createdAt: Timestamp,
    endedAt: Timestamp.nullable(),
  })
  .meta({ title: "Conversation" });
export type Conversation = z.output<typeof Conversation>;

export const ConversationWithMessages = Conversation.extend({ messages: z.array(Message) });
export type ConversationWithMessages = z.output<typeof ConversationWithMessages>;
