import { z } from "zod";
import { requiredText, Timestamp } from "@/lib/base/fields";

const TTL_MESSAGE = "Must be a whole number from 10 to 3600";

export const NewClientToken = z.strictObject({
  avatarId: requiredText(64),
  ttlSeconds: z.int(TTL_MESSAGE).min(10, TTL_MESSAGE).max(3600, TTL_MESSAGE).default(600),
});

export const ClientToken = z
  .object({ token: z.string(), expiresAt: Timestamp })
  .meta({ title: "Client token" });
