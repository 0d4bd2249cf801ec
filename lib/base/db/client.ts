import { PrismaPg } from "@prisma/adapter-pg";
import type pg from "pg";
import { type Prisma, PrismaClient } from "@/lib/base/db/generated/client";
import { singleton } from "@/lib/base/singleton";
import { MINUTE, SECOND } from "@/lib/base/time";
import { bulkPool, requestPool } from "./pool";

export type Transaction = Prisma.TransactionClient;

function createClient(pool: pg.Pool): PrismaClient {
  return new PrismaClient({
    adapter: new PrismaPg(pool),
    errorFormat: "minimal",
    // The pools notice a stuck database. These only have to stay out of their way.
    transactionOptions: { maxWait: 5 * SECOND, timeout: MINUTE },
  });
}

export const db = singleton("db", () => createClient(requestPool()));

export const bulkDb = singleton("bulkDb", () => createClient(bulkPool()));
