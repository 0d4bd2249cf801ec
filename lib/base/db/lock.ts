import type { Transaction } from "./client";

/** Every change to an account's keys takes this lock first, so racing changes happen in some order. */
export async function lockAccounts(tx: Transaction, ...ids: string[]): Promise<void> {
  await tx.$executeRaw`SELECT FROM accounts WHERE id = any(${ids}) ORDER BY id FOR NO KEY UPDATE`;
}
