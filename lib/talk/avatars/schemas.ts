import { z } from "zod";
import { Environment, Name, requiredText, Timestamp, text } from "@/lib/base/fields";
import { OriginRules } from "@/lib/base/network/origins";
import { AI_PROVIDERS } from "@/lib/base/providers";
import { VoiceId } from "@/lib/talk/speech/schemas";
import { PRESETS } from "./presets";

export const SystemPrompt = text(2000);
const AvatarPassword = requiredText(200);

// Some providers put the model's name in a URL's path.
const Model = z
  .string()
  .max(100, "Must be at most 100 characters")
  .regex(/^(?!.*\.\.)\w[\w.:/@-]*$/, "Must be a model's name, such as gpt-4.1-mini");

export const NewAvatar = z.strictObject({
  name: Name,
  preset: z
    .enum(PRESETS.map((preset) => preset.id))
    .optional()
    .describe("Its face, and its defaults"),
  greeting: text(500).nullable().optional(),
  systemPrompt: SystemPrompt.nullable().optional(),
  provider: z.enum(AI_PROVIDERS).nullable().optional(),
  model: Model.nullable().optional(),
  voice: VoiceId.nullable().optional(),
  published: z.boolean().optional(),
  pageEnvironment: Environment.nullable()
    .optional()
    .describe("Null follows the server: live once it has an AI provider"),
  password: AvatarPassword.nullable().optional().describe("Write-only. Null removes it"),
  allowedOrigins: OriginRules.optional().describe("The sites that may frame its pages. Empty allows all"),
});

export const AvatarChanges = NewAvatar.partial();

export const Avatar = z
  .object({
    id: z.string(),
    name: z.string(),
    preset: z.string(),
    isPreset: z.boolean(),
    greeting: z.string(),
    voice: z.string().nullable(),
    shortId: z.string().optional().describe("This and the fields below are for the avatar's owner only"),
    systemPrompt: z.string().nullable().optional(),
    provider: z.string().nullable().optional(),
    model: z.string().nullable().optional(),
    published: z.boolean().optional(),
    pageEnvironment: Environment.optional(),
    hasPassword: z.boolean().optional(),
    allowedOrigins: z.array(z.string()).optional(),
    createdAt: Timestamp.optional(),
  })
  .meta({ title: "Avatar" });

export type Avatar = z.output<typeof Avatar>;
