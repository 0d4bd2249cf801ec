// The operator's list of accounts, busiest first.
import { rowsOf } from "../options.js";
import { comparePages, pageOf, signUp } from "../pages.js";
import { format } from "../report.js";
import { seedAccounts, seedOwners } from "../seed/accounts.js";
import { settle } from "../seed/tables.js";

const OPERATOR = "operator@example.com";

async function pagesAt(app, count) {
  const accounts = await seedAccounts(app, count);
  await seedOwners(app, accounts);
  // Every other account has made requests this month, and the first the most.
  await app.sql(`INSERT INTO usage_months (account_id, month, count)
                 SELECT ${accounts.id("acct")}, to_char(now() AT TIME ZONE 'UTC', 'YYYY-MM'), 10000000 / (n + 1)
                 FROM ${accounts.rows} WHERE n % 2 = 0`);
  const operator = await signUp(app, { email: OPERATOR });
  await settle(app);
  const page = (query, text) => pageOf(app, operator, [`/v1/operator/accounts?limit=50${query}`], text);
  return {
    "The operator's list": page("", "user0@example.com"),
    "Searching it by email": page("&q=user77%40example", "user77@example.com"),
  };
}

export async function measure(stage) {
  const sizes = {};
  for (const count of [10_000, 100_000].map(rowsOf))
    sizes[`${format(count)} accounts`] = await pagesAt(
      await stage.startApp({ OPERATOR_EMAILS: OPERATOR }),
      count,
    );
  await comparePages(stage, sizes);
}
