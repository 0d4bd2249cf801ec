import { randomUUID } from "node:crypto";
import { expect, test } from "vitest";
import { tally, times } from "../support/api.js";
import { PROVIDER_SECRET } from "../support/outside.js";
import { CLONED, DESIGNED, GEORGE } from "../support/outside-voices.js";
import { caller, outsideCalls, signUp } from "../support/shared-api.js";

const proKey = async (settings) => (await signUp({ plan: "pro" })).newKey(settings);

function expectAudibleWav({ bytes, headers }) {
  expect(headers.get("content-type")).toBe("audio/wav");
  expect([bytes.toString("latin1", 0, 4), bytes.readUInt32LE(4), bytes.readUInt32LE(40)]).toEqual([
    "RIFF",
    bytes.length - 8,
    bytes.length - 44,
  ]);
  expect(new Int16Array(Uint8Array.from(bytes.subarray(44)).buffer).some((sample) => sample > 2000)).toBe(
    true,
  );
}

test("every local voice speaks", async () => {
  const key = await proKey();
  const { data: voices } = await caller().get("/v1/tts/voices?provider=local");
  expect(voices).toHaveLength(4);
  for (const { id } of voices)
    expectAudibleWav(await key.post("/v1/tts", { text: "Hello there.", voice: id }));
});

test.each([
  "你好，世界",
  "مرحبا",
  "नमस्ते",
  "🎉👩‍👩‍👧",
  "-o /etc/passwd <speak>",
  "a".repeat(300),
  "1e999 $0.00 99999999999999999999",
])("%s gives audio", async (text) => {
  expectAudibleWav(await (await proKey()).post("/v1/tts", { text }));
});

test("text with nothing to say, or an unknown voice, is named", async () => {
  const key = await proKey();
  expect((await key.post("/v1/tts", { text: "... !!" })).error.details[0].field).toBe("text");
  expect((await key.post("/v1/tts", { text: "Hi", voice: "nobody" })).error.details[0].field).toBe("voice");
});

test("while 5,000 characters are spoken, other calls and short speech are answered", async () => {
  const key = await proKey();
  const finished = [];
  const long = key
    .post("/v1/tts", {
      text: "The quick brown fox jumps over the lazy dog again. ".repeat(99).slice(0, 5000),
      voice: "awb",
    })
    .finally(() => finished.push("long"));
  for (let round = 0; round < 3; round++) {
    await key.post("/v1/tts", { text: "Short." });
    finished.push((await key.get("/v1/me")).status);
  }
  expectAudibleWav(await long);
  expect(finished).toEqual([200, 200, 200, "long"]);
});

test.each([
  ["google", "de-DE-Neural2-B"],
  ["elevenlabs", "JBFqnCBsd6RMkjVDRZzb"],
])(
  "%s lists voices, speaks 5,000 wide characters within its limits, and fails cleanly",
  async (provider, voice) => {
    const user = await signUp();
    const key = await user.newKey({ environment: "live" });
    expect((await caller().get(`/v1/tts/voices?provider=${provider}`)).data[0]).toMatchObject({
      id: voice,
      provider,
    });

    // The stand-in's "audio" is the text that it was sent.
    const text = "こんにちは、世界だ。".repeat(500);
    const { bytes, headers } = await key.post("/v1/tts", { text, provider, voice });
    expect([headers.get("content-type"), bytes.toString()]).toEqual(["audio/mpeg", text]);

    const failed = await key.post("/v1/tts", { text: "FAIL", provider });
    expect(failed.outcome).toBe("503 PROVIDER_ERROR");
    expect(failed.text).not.toContain(PROVIDER_SECRET);
    expect((await user.get("/v1/account")).data.quota.used).toBe(1);
  },
);

test("a sentence too long for Google goes clause by clause", async () => {
  const marker = randomUUID();
  const text = `${`and then ${marker} went on, `.repeat(12)}until the end.`;
  const { bytes } = await (await proKey({ environment: "live" })).post("/v1/tts", {
    text,
    provider: "google",
  });
  expect(bytes.toString()).toBe(text);
  for (const { body } of await outsideCalls(marker)) expect(body.input.text).toMatch(/(on, |end\.)$/);
});

test("ElevenLabs never gets more requests at once than its plan allows, and its wait is passed on", async () => {
  const keys = await times(2, () => proKey({ environment: "live" }));
  const speak = (text, index = 0) => keys[index % 2].post("/v1/tts", { text, provider: "elevenlabs" });
  expect(tally(await times(20, (index) => speak("Hello", index)))).toEqual({ 200: 20 });
  expect((await speak("BUSY")).headers.get("retry-after")).toBe("3");
});

test("the operator's own voices are listed only to a sign-in or a secret key", async () => {
  const user = await signUp();
  const listed = async (who) =>
    (await who.get("/v1/tts/voices?provider=elevenlabs")).data.map(({ name }) => name);
  const browser = await user.newKey({ kind: "browser", allowedOrigins: ["https://a.example"] });
  for (const who of [caller(), caller("av_live_wrong"), browser])
    expect(await listed(who)).toEqual([GEORGE.name]);
  for (const who of [user, await user.newKey()])
    expect(await listed(who)).toEqual([GEORGE.name, DESIGNED.name, CLONED.name]);
});

test("the account that asks for too much speech is refused, and another is served meanwhile", async () => {
  const [greedy, other] = await times(2, () => proKey());
  const hangUp = new AbortController();
  const text = "The quick brown fox jumps over the lazy dog again. ".repeat(98);
  const flood = Array.from({ length: 16 }, () => greedy.post("/v1/tts", { text }, { signal: hangUp.signal }));
  expect((await Promise.race(flood)).outcome).toBe("429 RATE_LIMITED");
  expectAudibleWav(await other.post("/v1/tts", { text: "Short." }));
  hangUp.abort();
  const served = (await Promise.allSettled(flood)).filter(({ value }) => value?.status === 200);
  expect(served).toEqual([]);
  await expect.poll(async () => (await greedy.post("/v1/tts", { text: "Short." })).status).toBe(200);
});

test("what a worker said before leaves no trace in what it says next", async () => {
  const key = await proKey();
  const say = async (text) => (await key.post("/v1/tts", { text })).bytes;
  const first = await say("We open at nine.");
  await times(4, () => say("Something else, 123456."));
  expect((await say("We open at nine.")).equals(first)).toBe(true);
});
