// How soon a visitor hears a reply that the model is still writing.
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";
import { createParser } from "eventsource-parser";
import { apiOf, times } from "../../test/support/api.js";
import { MODEL_PROTOCOLS } from "../../test/support/model-protocols.js";
import { serve } from "../../test/support/services.js";
import { attempt } from "../calls.js";
import { signUp } from "../pages.js";
import { printRounds } from "../report.js";
import { alternate, median } from "../rounds.js";

const MS_PER_WORD = 1000 / 25;
const FIRST_SENTENCE = "Yes, we can help you with that.";
const REPLY = `${FIRST_SENTENCE} Our shop opens at nine in the morning and closes at six in the evening.
  You can bring the parcel to the front desk, where someone will weigh it and print a label.
  Most deliveries inside the country arrive within two working days. Sending abroad takes about a week,
  and you will need to fill in a short customs form. If the contents are fragile, we can pack them for
  a small fee. You will get a message when it arrives. Is there anything else that you would like to know?`;

/** Writes as real models do, with the space before each word. Notes when each question's first sentence ended. */
function startModel(sentenceEnds) {
  const protocol = MODEL_PROTOCOLS.custom;
  return serve(async (request, response) => {
    const question = protocol.read(await json(request)).messages.at(-1);
    const start = performance.now();
    response.writeHead(200, { "content-type": "text/event-stream" }).write(protocol.start);
    for (const [index, word] of REPLY.split(/\s+/).entries()) {
      await sleep(Math.max(0, start + (index + 1) * MS_PER_WORD - performance.now()));
      response.write(protocol.text(index === 0 ? word : ` ${word}`));
      if (index + 1 === FIRST_SENTENCE.split(" ").length) sentenceEnds.set(question, performance.now());
    }
    response.end(protocol.end);
  });
}

export async function measure(stage) {
  const sentenceEnds = new Map();
  const model = stage.keep(await startModel(sentenceEnds));
  const app = await stage.startApp({ AI_BASE_URL: model.url, AI_MODEL: "loopback" });
  const { shortId } = await (await signUp(app)).create("/v1/avatars", { name: "Clerk" });

  async function arrive() {
    const stranger = apiOf(app).caller();
    const { token } = await stranger.create(`/v1/embed/${shortId}/token`, {});
    const { id } = await apiOf(app).caller(token, stranger).create("/v1/conversations", {});
    return { id, token, address: stranger.from };
  }

  async function ask({ id, token, address }) {
    const [content, start, first, last] = [`Can you send parcel ${id}?`, performance.now(), {}, {}];
    let spokenWhole = false;
    const parser = createParser({
      onEvent({ event, data }) {
        last[event] = performance.now();
        first[event] ??= last[event];
        if (event === "done") spokenWhole = "audio" in first && !JSON.parse(data).audioError;
      },
    });
    const { ok } = await attempt(`${app.url}/v1/conversations/${id}/messages`, token, {
      method: "POST",
      headers: { "x-forwarded-for": address },
      body: { content, stream: true, generateTTS: true, streamAudio: true },
      onChunk: (chunk) => parser.feed(chunk.toString()),
      isRight: () => spokenWhole,
    });
    if (!ok) return [];
    return {
      share: (first.audio - start) / (last.message - start),
      ms: first.audio - sentenceEnds.get(content),
    };
  }

  const askAtOnce = async (count) => (await Promise.all((await times(count, arrive)).map(ask))).flat();
  await askAtOnce(10);
  const { alone, ten } = await alternate({ alone: 1, ten: 10 }, 5, askAtOnce);
  for (const [who, rounds, pick] of [
    ["One visitor", alone, median],
    ["10 at once, the median", ten, median],
    ["10 at once, the slowest", ten, (values) => Math.max(...values)],
  ]) {
    const figures = (name) => rounds.map((visitors) => pick(visitors.map((visitor) => visitor[name])));
    printRounds(`**${who}: first audio, as a share of the text's time**`, figures("share"));
    printRounds(`**${who}: first audio, ms after the first sentence ends**`, figures("ms"));
  }
}
