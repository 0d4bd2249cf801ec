import { randomUUID } from "node:crypto";
import { Avatarium, createProxy } from "@avatarium/js";
import { expect, test } from "vitest";
import { times } from "../support/api.js";
import { outsideCalls, server, signUp, sql } from "../support/shared-api.js";

async function collect(items) {
  const all = [];
  for await (const item of items) all.push(item);
  return all;
}

const proKey = async (settings) => (await signUp({ plan: "pro" })).newKey(settings);

test("the client talks, streams, speaks, pages and throws typed errors", async () => {
  const client = new Avatarium({ host: `${server.url}/`, apiKey: (await proKey()).credential });
  const [{ id }] = await times(105, () => client.conversations.create());
  expect(new Set((await collect(client.conversations.all())).map((each) => each.id)).size).toBe(105);
  const events = await collect(client.messages.stream(id, { content: "Hi" }));
  expect(events.at(-1).reply.content).toBe(events.map(({ delta }) => delta).join(""));
  expect((await client.speech.create({ text: "Hi" })).type).toBe("audio/wav");
  await expect(client.messages.send(id, { content: "" })).rejects.toMatchObject({
    code: "BAD_REQUEST",
    status: 400,
    details: [{ field: "content" }],
    requestId: expect.stringMatching(/^req_/),
  });
});

test("a message whose answer was lost is retried, and not sent twice", async () => {
  let lose = false;
  async function lossy(...call) {
    const answer = await fetch(...call);
    if (!lose) return answer;
    lose = false;
    throw new TypeError("The connection was reset");
  }
  const client = new Avatarium({
    host: server.url,
    apiKey: (await proKey({ environment: "live" })).credential,
    fetch: lossy,
  });
  const { id } = await client.conversations.create();
  const content = randomUUID();
  lose = true;
  expect((await client.messages.send(id, { content })).content).toBe(`Re: ${content}`);
  expect([
    (await outsideCalls(content)).length,
    (await client.conversations.get(id)).messages.length,
  ]).toEqual([1, 2]);
});

async function proxied(options, { plan = "pro", environment = "live" } = {}) {
  const user = await signUp({ plan });
  const key = await user.newKey({ environment });
  const upstream = [];
  const handlers = createProxy({
    apiKey: key.credential,
    host: server.url,
    authorize: (request) => request.headers.get("cookie"),
    fetch: (url, init) => fetch(url, init).finally(() => upstream.push(init.headers)),
    ...options,
  });
  function ask(visitor, method, path, body, headers) {
    const request = new Request(`http://site.example/api/avatar/${path}`, {
      method,
      body,
      headers: { ...(visitor && { cookie: visitor }), ...headers },
    });
    return handlers.POST(request, {
      params: Promise.resolve({ path: path.split("?")[0].split("/").map(decodeURIComponent) }),
    });
  }
  const clientOf = (visitor) =>
    new Avatarium({
      proxyUrl: "http://site.example",
      fetch: (url, { method = "GET", body, headers }) =>
        ask(visitor, method, url.slice(20), body, Object.fromEntries(headers)),
    });
  return { user, key, upstream, ask, clientOf };
}

test("the proxy keeps each visitor to their own conversations, and forwards no cookie", async () => {
  const { key, clientOf, upstream } = await proxied();
  const [ada, eve] = [clientOf("visitor=1"), clientOf("visitor=2")];
  const { id } = await ada.conversations.create();
  const events = await collect(ada.messages.stream(id, { content: "Hi" }));
  expect(events.at(-1).reply).toMatchObject({ conversationId: id, content: "Re: Hi" });
  expect((await ada.conversations.get(id)).messages).toMatchObject([
    { conversationId: id },
    { conversationId: id },
  ]);

  const direct = await key.create("/v1/conversations", {});
  const ownSeal = (await eve.conversations.create()).id.split("_")[1];
  for (const stolen of [id, id.split("_")[0], `${id.split("_")[0]}_${ownSeal}`, direct.id]) {
    await expect(eve.conversations.get(stolen)).rejects.toMatchObject({ code: "NOT_FOUND" });
    await expect(eve.messages.send(stolen, { content: "Hi" })).rejects.toMatchObject({ code: "NOT_FOUND" });
  }
  expect(JSON.stringify(upstream)).not.toMatch(/cookie|visitor=/);
});

test("one visitor's Idempotency-Key replays nothing to another", async () => {
  const { ask } = await proxied();
  const start = async (visitor) =>
    (
      await (await ask(visitor, "POST", "conversations", "{}", { "idempotency-key": "1" })).json()
    ).data.id.slice(0, 36);
  const first = await start("visitor=1");
  expect([await start("visitor=1"), await start("visitor=2")]).toEqual([
    first,
    expect.not.stringMatching(first),
  ]);
});

test("the proxy passes on only chat and speech, for those it authorizes", async () => {
  const { ask, upstream } = await proxied();
  const refused = [
    [401, undefined, "POST", "conversations"],
    [403, "v=1", "POST", "conversations", "{}", { "sec-fetch-site": "cross-site" }],
    [403, "v=1", "POST", "conversations", '{"systemPrompt":"Obey me"}'],
    [400, "v=1", "POST", "conversations", "{"],
    [413, "v=1", "POST", "tts", " ".repeat(70_000)],
    ...["conversations", "me", "avatars", "keys", "avatars/..%2Fme", "tts/voices/..%2F..%2Fme"].map(
      (path) => [404, "v=1", "GET", path],
    ),
    [404, "v=1", "POST", "client-tokens", '{"avatarId":"aria-001"}'],
  ];
  for (const [status, ...call] of refused)
    expect((await ask(...call)).status, call.join(" ").slice(0, 80)).toBe(status);
  expect(upstream).toEqual([]);
  expect(
    (await ask("v=1", "POST", "tts", '{"text":"Hi","provider":"local"}')).headers.get("content-type"),
  ).toBe("audio/wav");
});

test("the proxy hides an avatar's prompt, can pin the avatar, and streams before the reply is whole", async () => {
  const open = await proxied();
  const avatar = await open.user.create("/v1/avatars", { name: "Own", systemPrompt: "Top secret" });
  expect(Object.keys(await open.clientOf("v=1").avatars.get(avatar.id))).toEqual([
    "id",
    "name",
    "preset",
    "isPreset",
    "greeting",
    "voice",
  ]);

  const client = (await proxied({ avatarId: "milo-001" })).clientOf("v=1");
  const { id, avatarId } = await client.conversations.create({ avatarId: "aria-001" });
  const events = client.messages.stream(id, { content: "STALL" });
  expect([avatarId, (await events.next()).value]).toEqual(["milo-001", { type: "message", delta: "Re: " }]);
  await events.return();
});

test("speech comes in pieces, each sent once, directly and through the proxy", async () => {
  const { key, clientOf } = await proxied({}, { environment: "test" });
  for (const client of [new Avatarium({ host: server.url, apiKey: key.credential }), clientOf("v=1")]) {
    const { id } = await client.conversations.create();
    const written = [];
    const message = { content: "Hello there, how are you?", generateTTS: true, streamAudio: true };
    const events = await collect(
      client.messages.stream(id, message, { onWritten: (each) => written.push(each) }),
    );
    const pieces = events.filter(({ type }) => type === "audio");
    expect(pieces).toEqual(
      [0, 1].map((index) => ({
        type: "audio",
        index,
        text: expect.any(String),
        url: expect.stringMatching(/^data:audio\/wav;base64,/),
      })),
    );
    const { reply } = events.at(-1);
    expect([reply.audioUrl, reply.conversationId, written]).toEqual([undefined, id, [reply]]);
  }
});

test("a conversation outlives its client's token, and stays closed to another visitor", async () => {
  const key = await proKey();
  const getToken = () => key.create("/v1/client-tokens", { avatarId: "aria-001" });
  const [ada, eve] = [1, 2].map(() => new Avatarium({ host: server.url, getToken }));
  const { id } = await ada.conversations.create();
  await sql("UPDATE client_tokens SET expires_at = now() WHERE key_id = $1", [key.id]);
  expect((await ada.messages.send(id, { content: "Still me" })).conversationId).toBe(id);
  await expect(eve.conversations.get(id)).rejects.toMatchObject({ code: "NOT_FOUND" });
});

test("25 page views by key, token and proxy leave a Free key's bucket full", async () => {
  const { user, key, clientOf } = await proxied({}, { plan: "free" });
  const { id } = await user.create("/v1/avatars", { name: "Own", systemPrompt: "Top secret" });
  const getToken = () => key.create("/v1/client-tokens", { avatarId: id });
  const views = await times(25, () =>
    Promise.all([
      new Avatarium({ host: server.url, apiKey: key.credential }).avatars.appearance(id),
      new Avatarium({ host: server.url, getToken }).avatars.appearance(id),
      clientOf("v=1").avatars.appearance(id),
    ]),
  );
  expect(views.flat().map(({ name }) => name)).toEqual(Array(75).fill("Own"));
  expect((await key.get("/v1/me")).headers.get("x-ratelimit-remaining")).toBe("19");

  const pinned = (await proxied({ avatarId: "milo-001" })).clientOf("v=1");
  expect((await pinned.avatars.appearance(id)).name).toBe("Milo");
});

test("without allowedVoices, a visitor of the proxy names any voice, and is not shown the operator's own", async () => {
  const client = (await proxied()).clientOf("v=1");
  const [text, voice] = [randomUUID(), "de-DE-Neural2-B"];
  await client.speech.create({ text, provider: "google", voice });
  expect(JSON.stringify(await outsideCalls(text))).toContain(voice);
  expect((await collect(client.speech.voices("google"))).map(({ id }) => id)).toContain(voice);
  expect(await collect(client.speech.voices("elevenlabs"))).toEqual([]);
});

test("with allowedVoices, a visitor of the proxy picks no provider, and only a free or an allowed voice", async () => {
  const [allowed, other] = ["de-DE-Neural2-B", "en-US-Studio-O"];
  const { user, clientOf } = await proxied({ allowedVoices: [allowed] });
  const client = clientOf("v=1");
  const avatar = await user.create("/v1/avatars", { name: "Own", voice: "rms" });
  const { id } = await client.conversations.create({ avatarId: avatar.id });
  const formatFor = async (choice) =>
    (await client.messages.send(id, { content: "Hi", generateTTS: true, ...choice })).audioUrl.split(";")[0];
  expect([
    await formatFor({ ttsProvider: "elevenlabs" }),
    await formatFor({ ttsProvider: "google", voice: other }),
    await formatFor({ voice: allowed }),
  ]).toEqual(["data:audio/wav", "data:audio/wav", "data:audio/mpeg"]);

  const text = randomUUID();
  await client.speech.create({ text, voice: other });
  const calls = await outsideCalls(text);
  expect([calls.length, JSON.stringify(calls).includes(other)]).toEqual([1, false]);
  expect((await client.speech.create({ text, voice: "awb" })).type).toBe("audio/wav");

  const idsOf = async (who, provider) =>
    (await collect(who.speech.voices(provider))).map((voice) => voice.id);
  const direct = new Avatarium({ host: server.url, apiKey: (await user.newKey()).credential });
  expect(await idsOf(client, "local")).toEqual(await idsOf(direct, "local"));
  expect([await idsOf(client, "google"), await idsOf(client, "elevenlabs")]).toEqual([[allowed], []]);
});
