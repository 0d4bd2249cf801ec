import { times } from "../../test/support/api.js";
import { idToken } from "../../test/support/tokens.js";
import { timeline } from "./tables.js";

/** Pro accounts. Gives their timeline, by which other rows can name them. */
export async function seedAccounts({ sql }, count) {
  const accounts = { ...timeline(count, 365), count };
  const { id, time, rows } = accounts;
  await sql(`INSERT INTO accounts (id, name, plan, created_at)
             SELECT ${id("acct")}, 'Customer ' || n, 'pro', ${time} FROM ${rows}`);
  return accounts;
}

/** Account `n` is owned by the user `user<n>`. */
export async function seedOwners({ sql }, { id, time, rows }) {
  await sql(`INSERT INTO users (id, firebase_uid, email, own_account_id, created_at)
             SELECT ${id("usr")}, 'user' || n, 'user' || n || '@example.com', ${id("acct")}, ${time} FROM ${rows}`);
  await sql(`INSERT INTO members (id, account_id, user_id, role, created_at)
             SELECT ${id("mem")}, ${id("acct")}, ${id("usr")}, 'owner', ${time} FROM ${rows}`);
}

/** Makes each owner a developer in the next account too. Gives those accounts' ids, in the owners' order. */
export async function seedColleagues({ sql }, { id, rows, count }) {
  const members = await sql(`INSERT INTO members (id, account_id, user_id, role)
                             SELECT ${timeline(count, 1).id("mem")}, ${id("acct", `(n + 1) % ${count}`)}, ${id("usr")}, 'developer'
                             FROM ${rows} RETURNING account_id`);
  return members.map((member) => member.account_id);
}

export function signInOwners(server, { count }) {
  return times(count, (index) => idToken(server, { sub: `user${index}` }));
}
