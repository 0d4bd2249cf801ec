// What a key's own rate limit and a member's role cost.
import { compareRates, Load, printRecorded } from "../load.js";
import { printEach, printRatio } from "../report.js";
import { seedAccounts, seedColleagues, seedOwners, signInOwners } from "../seed/accounts.js";
import { seedKeys } from "../seed/keys.js";
import { settle } from "../seed/tables.js";

export async function measure(stage) {
  const app = await stage.startApp();
  const accounts = await seedAccounts(app, 1000);
  await seedOwners(app, accounts);
  const teams = await seedColleagues(app, accounts);
  const tokens = await signInOwners(app, accounts);
  const url = `${app.url}/v1/me`;
  const plain = new Load(url, await seedKeys(app, accounts));
  const limited = new Load(url, await seedKeys(app, accounts, { ownRate: true }));
  const owner = new Load(url, tokens);
  const member = new Load(url, tokens, { headersOf: (index) => [`Avatarium-Account: ${teams[index]}`] });
  await settle(app);

  const loads = {
    "Plain keys": plain,
    "Keys with a `rateLimit`": limited,
    "Owners' JWTs": owner,
    "Members' JWTs, naming an account": member,
  };
  const rates = await compareRates(stage, loads, { rounds: 7, seconds: 2 });
  const [plainRates, limitedRates, ownerRates, memberRates] = Object.values(rates);
  printEach(rates, "requests/s");
  printRatio("Keys with their own `rateLimit`, against plain ones", limitedRates, plainRates);
  printRatio("A member's JWT naming an account, against an owner's", memberRates, ownerRates);
  await printRecorded(app, [plain, limited]);
}
