// How a backlog of deliveries drains, and what it leaves of the API meanwhile.
import { serve } from "../../test/support/services.js";
import { compareRates, Load } from "../load.js";
import { quick } from "../options.js";
import { signUp } from "../pages.js";
import { countFailed, countRight, format, printEach, printRatio } from "../report.js";
import { alternate, waitFor } from "../rounds.js";
import { seedAccounts } from "../seed/accounts.js";
import { seedKeys } from "../seed/keys.js";
import { settle, timeline } from "../seed/tables.js";

const [FEW, MANY] = quick ? [100, 1000] : [1000, 10_000];
/** More than can still be in flight from the round before. */
const STRAGGLERS = 50;
const EVENT = { type: "key.created", timestamp: new Date(), data: { name: "A key", environment: "live" } };

export async function measure(stage) {
  const arrivals = new Map();
  const receiver = stage.keep(
    await serve((request, response) => {
      if (!arrivals.has(request.headers["webhook-id"]))
        arrivals.set(request.headers["webhook-id"], performance.now());
      request.resume().on("end", () => response.writeHead(204).end());
    }),
  );
  const app = await stage.startApp();
  const webhook = await (await signUp(app)).create("/v1/webhooks", {
    url: receiver.url,
    events: [EVENT.type],
  });
  const load = new Load(`${app.url}/v1/me`, await seedKeys(app, await seedAccounts(app, 1000)));
  await settle(app);

  /** Resolves once they are arriving. */
  async function queue(count) {
    const { id, rows } = timeline(count, 0);
    arrivals.clear();
    await app.sql(
      `INSERT INTO webhook_deliveries (id, webhook_id, event_id, body) SELECT ${id("dlv")}, $1, ${id("evt")}, $2 FROM ${rows}`,
      [webhook.id, JSON.stringify(EVENT)],
    );
    if (!(await waitFor(() => arrivals.size > STRAGGLERS, 30))) throw new Error("Nothing was delivered.");
  }

  async function secondsToDrain(count) {
    await queue(count);
    await waitFor(() => arrivals.size >= count, 120);
    countRight(arrivals.size);
    countFailed("a delivery never arrived", count - arrivals.size);
    if (arrivals.size < count) throw new Error("The queue did not drain.");
    const times = [...arrivals.values()];
    return (times.at(-1) - times[0]) / 1000;
  }

  await secondsToDrain(FEW);
  const sizes = Object.fromEntries([FEW, MANY].map((count) => [`${format(count)} deliveries`, count]));
  const drains = await alternate(sizes, 3, secondsToDrain);
  printEach(drains, "seconds");
  printRatio(
    `Draining ${format(MANY)} deliveries, against ${format(FEW)}`,
    ...Object.values(drains).toReversed(),
  );

  const deliveryRates = [];
  async function runWhileDraining(round) {
    await queue(MANY);
    const [before, start] = [arrivals.size, performance.now()];
    const result = await load.run(round);
    if (arrivals.size >= MANY) throw new Error("The queue drained before the round ended.");
    deliveryRates.push(((arrivals.size - before) * 1000) / (performance.now() - start));
    await app.sql("DELETE FROM webhook_deliveries WHERE next_attempt_at IS NOT NULL");
    return result;
  }
  const loads = {
    "`/v1/me` with nothing queued": load,
    "`/v1/me` while they drain": { run: runWhileDraining },
  };
  const rates = await compareRates(stage, loads, { rounds: 3, seconds: 2 });
  printEach(rates, "requests/s");
  printEach({ "Deliveries meanwhile": deliveryRates.slice(1) }, "a second");
  printRatio("`/v1/me` while deliveries drain, against a quiet server", ...Object.values(rates).toReversed());
}
