import { config } from "@/lib/base/config/config";
import { db } from "@/lib/base/db/client";
import type { Avatar } from "@/lib/base/db/generated/client";
import type { Environment } from "@/lib/base/fields";

export const SHORT_ID_LENGTH = 11;
const SHORT_ID = new RegExp(`^[0-9A-Za-z]{${SHORT_ID_LENGTH}}$`);

export async function findByShortId(shortId: string): Promise<Avatar | null> {
  return SHORT_ID.test(shortId) ? db().avatar.findUnique({ where: { shortId } }) : null;
}

export function pageEnvironmentOf({ pageEnvironment }: Avatar): Environment {
  return pageEnvironment ?? (config().defaultAiProvider ? "live" : "test");
}
