// The key list of an account that gives each of its customers a key.
import { comparePages, pageOf, signUp } from "../pages.js";
import { format } from "../report.js";
import { seedCustomerKeys } from "../seed/keys.js";
import { settle } from "../seed/tables.js";

async function pagesAt(app, count) {
  const owner = await signUp(app);
  const keyIds = await seedCustomerKeys(app, owner.accountId, count);
  await settle(app);
  const page = (query, keyId) => pageOf(app, owner, [`/v1/keys?limit=50${query}`], keyId);
  return {
    "The key list": page("", keyIds.at(-1)),
    "Finding a key by `externalId`": page("&externalId=customer-0", keyIds[0]),
    "Searching for the oldest key by name": page("&q=customer+0+ltd", keyIds[0]),
  };
}

export async function measure(stage) {
  const sizes = {};
  for (const count of [1000, 10_000])
    sizes[`${format(count)} keys`] = await pagesAt(await stage.startApp(), count);
  await comparePages(stage, sizes);
}
