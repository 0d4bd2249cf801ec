import { randomUUID } from "node:crypto";
import pg from "pg";
import { expect, test } from "vitest";
import { newAddress, tally, times } from "../support/api.js";
import { dataOf } from "../support/polling.js";
import { caller, converse, server, signUp, sql } from "../support/shared-api.js";

async function liveAvatar(settings) {
  const owner = await signUp({ plan: "pro" });
  return { owner, avatar: await owner.publish({ pageEnvironment: "live", ...settings }) };
}

const ask = async (who, content = "Hi") => (await converse(who)).say(content);

test("an avatar's monthly budget stops its visitors and not its owner, until it is raised", async () => {
  const { owner, avatar } = await liveAvatar({ monthlyBudget: 3 });
  expect(avatar).toMatchObject({ monthlyBudget: 3, visitorDailyLimit: null, visitorsPerAddress: 1 });
  expect((await ask(await avatar.visit(), "STATUS 500")).outcome).toBe("503 PROVIDER_ERROR");
  const answers = await times(8, async () => ask(await avatar.visit()));
  expect(tally(answers)).toEqual({ 201: 3, 403: 5 });
  expect(answers.find(({ error }) => error).error).toEqual({
    code: "QUOTA_EXCEEDED",
    message: expect.stringContaining("monthlyBudget"),
  });
  expect((await (await converse(owner, { avatarId: avatar.id })).say("Hi")).status).toBe(201);
  expect((await owner.get("/v1/account")).data.quota.used).toBe(4);

  const visitor = await avatar.visit();
  await owner.patch(avatar.path, { monthlyBudget: 4 });
  expect([(await ask(visitor)).status, (await ask(visitor)).status]).toEqual([201, 403]);
  expect((await owner.get(`${avatar.path}/usage`)).data.paidCallsThisMonth).toBe(4);
});

test("a failed call raises no alert, and the call that does spend the budget raises one", async () => {
  const { owner, avatar } = await liveAvatar({ monthlyBudget: 1 });
  const visitor = await avatar.visit();
  expect((await ask(visitor, "STATUS 500")).status).toBe(503);
  await dataOf(owner, "/v1/usage").toMatchObject({ total: 3 });
  expect((await owner.get("/v1/notices")).data).toEqual([]);
  await ask(visitor);
  await dataOf(owner, "/v1/notices").toMatchObject([{ type: "budget.exhausted" }]);
});

test("the daily limit is each address's, whatever its token, and visitorsPerAddress multiplies it", async () => {
  const { owner, avatar } = await liveAvatar({ visitorDailyLimit: 2 });
  const from = newAddress();
  const answers = await times(3, async () => ask(await avatar.visit({ from })));
  expect(tally(answers)).toEqual({ 201: 2, 403: 1 });
  expect(answers.find(({ error }) => error).error.message).toContain("visitorDailyLimit");
  expect((await ask(await avatar.visit())).status).toBe(201);
  await owner.patch(avatar.path, { visitorsPerAddress: 2 });
  expect(tally(await times(3, async () => ask(await avatar.visit({ from }))))).toEqual({ 201: 2, 403: 1 });
});

test("an address has a bucket of tokens for each avatar, which refused credentials do not drain", async () => {
  const owner = await signUp({ plan: "pro" });
  const [avatar, classroom] = [await owner.publish(), await owner.publish({ visitorsPerAddress: 3 })];
  const address = caller();
  await times(12, () => caller("av_live_wrong", { from: address.from }).get("/v1/me"));
  expect(tally(await times(12, () => address.post(avatar.tokenPath)))).toEqual({ 201: 10, 429: 2 });
  const entered = await times(30, () => address.post(classroom.tokenPath));
  expect(tally(entered)).toEqual({ 201: 30 });
  const { headers } = await caller(entered[0].data.token, { from: address.from }).get("/v1/me");
  expect([headers.get("x-ratelimit-limit"), headers.get("x-ratelimit-burst")]).toEqual(["30", "60"]);
});

test("right passwords sent at once all pass, and leave five wrong ones", async () => {
  const avatar = await (await signUp()).publish({ password: "open sesame", visitorsPerAddress: 2 });
  const address = caller();
  const attempt = (password) => () => address.post(avatar.tokenPath, { password });
  expect(tally(await times(7, attempt("open sesame")))).toEqual({ 201: 7 });
  expect(tally(await times(7, attempt("guess")))).toEqual({ 401: 5, 429: 2 });
});

test("the owner sees visitors' traffic, apart from the keys'", async () => {
  const { owner, avatar } = await liveAvatar();
  const key = await owner.newKey({ name: "Server", environment: "live" });
  const visitor = await avatar.visit();
  const talk = await converse(visitor);
  await talk.say("Hi");
  const broken = await talk.say("STALL", { stream: true });
  await key.get("/v1/me");
  await ask(owner);

  await dataOf(owner, "/v1/usage").toMatchObject({
    total: 6,
    paidCalls: 2,
    byKey: [{ keyId: key.id, name: "Server", count: 1, paidCalls: 0 }],
    byAvatar: [{ avatarId: avatar.id, name: "Guide", count: 4, paidCalls: 1 }],
  });
  for (const range of ["7d", "30d"]) {
    const { byAvatar, series } = (await owner.get(`${avatar.path}/usage?range=${range}`)).data;
    expect((await owner.get(`/v1/usage?range=${range}`)).data.byAvatar).toEqual(byAvatar);
    expect(
      ["succeeded", "failed"].map((kind) => series.reduce((sum, point) => sum + point[kind], 0)),
    ).toEqual([3, 1]);
  }

  const rows = async (query) => (await owner.get(`/v1/requests?${query}`)).data;
  expect(await rows("")).toMatchObject([{ keyId: key.id }]);
  expect(await rows("source=all")).toHaveLength(5);
  expect(await rows(`avatarId=${avatar.id}`)).toEqual(await rows("source=visitors"));
  const [failed, ...others] = await rows("source=visitors&status=failed");
  expect([failed, others]).toMatchObject([
    {
      requestId: broken.headers.get("x-request-id"),
      keyId: null,
      avatarId: avatar.id,
      errorCode: "PROVIDER_ERROR",
      address: visitor.from,
    },
    [],
  ]);
  // The stand-in went silent, and the server waits two seconds for it.
  expect(failed.durationMs).toBeGreaterThan(1900);
  const [newest] = await rows("source=all");
  expect(await rows(`source=all&from=${newest.createdAt.slice(0, 10)}&to=2000-01-01`)).toEqual([]);
  expect(await rows("source=all&from=2000-01-01T00:00:00+02:00")).toHaveLength(5);
  expect((await owner.get("/v1/requests?from=yesterday")).error.details[0].field).toBe("from");
});

test("a conversation follows its visitor's secret from token to token, and nobody else's", async () => {
  const owner = await signUp({ plan: "pro" });
  const [avatar, other] = await times(2, () => owner.publish({ pageEnvironment: "test" }));
  const holding = (secret) => ({ headers: { "x-avatarium-visitor": secret } });
  const mine = holding(randomUUID());
  const { path } = await converse(await avatar.visit(mine));
  const { path: withoutSecret } = await converse(await avatar.visit());
  const statusFor = async (visiting, asked = path) => (await (await visiting).get(asked)).status;
  expect(await statusFor(avatar.visit(mine))).toBe(200);
  expect(await statusFor(avatar.visit(holding(randomUUID())))).toBe(404);
  expect(await statusFor(avatar.visit())).toBe(404);
  expect(await statusFor(avatar.visit(), withoutSecret)).toBe(404);
  expect(await statusFor(other.visit(mine))).toBe(404);
  expect(await statusFor(avatar.visit(holding("guessable")))).toBe(400);
});

test("visitors' speech does not push out the owner's stored replay", async () => {
  const owner = await signUp({ plan: "pro" });
  const avatar = await owner.publish({ pageEnvironment: "test" });
  const speak = (who) =>
    who.post(
      "/v1/tts",
      { text: "A sentence that is long enough to make a large answer." },
      { headers: { "idempotency-key": "1" } },
    );
  const key = await owner.newKey();
  const first = await speak(key);
  await sql(
    `INSERT INTO idempotent_calls (account_id, key_hash, request_hash, request_id, finished, body, holder, expires_at)
     SELECT $1, n, '', '', true, convert_to(repeat('x', 4000000), 'UTF8'), 'strangers', now() + interval '59 minutes' FROM generate_series(1, 40) n`,
    [owner.accountId],
  );
  await speak(await avatar.visit());
  const again = await speak(key);
  expect([again.headers.get("idempotent-replayed"), again.bytes.equals(first.bytes)]).toEqual(["true", true]);
  const [visitors] = await sql(
    `SELECT sum(length(body))::int AS bytes, bool_and(expires_at <= now() + interval '1 hour') AS brief
     FROM idempotent_calls WHERE account_id = $1 AND holder = 'strangers'`,
    [owner.accountId],
  );
  expect([visitors.bytes <= 32 * 2 ** 20, visitors.brief]).toEqual([true, true]);
});

test("an account whose requests all wait on its lock leaves connections for the others", async () => {
  const [busy, quiet] = await times(2, () => signUp());
  const holder = new pg.Client(server.databaseUrl);
  await holder.connect();
  await holder.query("BEGIN");
  await holder.query("SELECT FROM accounts WHERE id = $1 FOR NO KEY UPDATE", [busy.accountId]);
  const pile = times(30, () => busy.post("/v1/keys", { name: "x" }));
  const blocked = async () =>
    (
      await sql(
        "SELECT FROM pg_stat_activity WHERE wait_event_type = 'Lock' AND query LIKE '%FOR NO KEY UPDATE%'",
      )
    ).length;
  await expect.poll(blocked, { interval: 20 }).toBeGreaterThanOrEqual(5);
  const { status } = await quiet.post("/v1/keys", { name: "x" });
  const waiting = await blocked();
  await holder.end();
  await pile;
  expect(status).toBe(201);
  expect(waiting).toBeLessThan(10);
});
