// What measuring every request, and being scraped, costs.
import { setTimeout as sleep } from "node:timers/promises";
import { attempt } from "../calls.js";
import { compareRates, Load } from "../load.js";
import { secondsOf } from "../options.js";
import { printEach, printRatio } from "../report.js";
import { seedAccounts } from "../seed/accounts.js";
import { seedKeys } from "../seed/keys.js";
import { settle } from "../seed/tables.js";

const METRICS_TOKEN = "only-for-the-benchmark";

async function loadOn(app) {
  const keys = await seedKeys(app, await seedAccounts(app, 1000));
  await settle(app);
  return new Load(`${app.url}/v1/me`, keys);
}

export async function measure(stage) {
  const plain = await loadOn(await stage.startApp());
  const app = await stage.startApp({ METRICS_TOKEN });
  const measured = await loadOn(app);
  async function scrape() {
    // In the middle of the timed part of the round.
    await sleep(secondsOf(2.2) * 1000);
    const isRight = (bytes) => bytes.includes("http_server_request_duration_seconds_count");
    await attempt(`${app.url}/metrics`, METRICS_TOKEN, { isRight });
  }
  const scraped = { run: async (round) => (await Promise.all([measured.run(round), scrape()]))[0] };

  const loads = { "Without metrics": plain, "With metrics, scraped": scraped };
  const rates = await compareRates(stage, loads, { rounds: 15, seconds: 2 });
  const [without, withMetrics] = Object.values(rates);
  printEach(rates, "requests/s");
  printRatio("`/v1/me` with metrics, against without", withMetrics, without);
}
