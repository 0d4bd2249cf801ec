import { z } from "zod";
import { Plan, Timestamp } from "@/lib/base/fields";
import { AI_PROVIDERS, SpeechProvider } from "@/lib/base/providers";

export const Account = z
  .object({
    id: z.string(),
    email: z.string().nullable(),
    name: z.string().nullable(),
    plan: Plan,
    createdAt: Timestamp,
    limits: z.object({ requestsPerMinute: z.int(), burst: z.int(), activeKeys: z.int() }),
    quota: z.object({ used: z.int(), limit: z.int(), resetsAt: Timestamp }).describe("Paid calls this month"),
    providers: z
      .object({ replies: z.array(z.enum(AI_PROVIDERS)), speech: z.array(SpeechProvider) })
      .describe("What the operator has configured"),
  })
  .meta({ title: "Account" });

export type Account = z.output<typeof Account>;

export const SignOutResult = z.object({
  signedOutAt: Timestamp.describe("Tokens from sign-ins before this are refused"),
  firebaseUpdated: z
    .boolean()
    .describe("False if Firebase could not be told; the tokens are refused here all the same"),
});
