import { PrismaPg } from "@prisma/adapter-pg";
import type pg from "pg";
import { type Prisma, PrismaClient } from "@/lib/base/db/generated/client";
import { singleton } from "@/lib/base/singleton";
import { MINUTE, SECOND } from "@/lib/base/time";
import { bulkPool, requestPool } from "./pool";
import { databaseSchema } from "./schema";

export type Transaction = Prisma.TransactionClient;

function createClient(pool: pg.Pool): PrismaClient {
  return new PrismaClient({
    // The schema is known only once the database has answered.
    adapter: Object.assign(new PrismaPg(pool), {
      connect: async () => new PrismaPg(pool, { schema: await databaseSchema() }).connect(),
    }),
    errorFormat: "minimal",
    // The pools notice a stuck database. These only have to stay out of their way.
    transactionOptions: { maxWait: 5 * SECOND, timeout: MINUTE },
  });
}

export const db = singleton("db", () => createClient(requestPool()));

export const bulkDb = singleton("bulkDb", () => createClient(bulkPool()));
