import { createHash, randomUUID } from "node:crypto";
import { UnsecuredJWT } from "jose";
import { expect, test } from "vitest";
import { generateSecret } from "@/lib/base/secret-format";
import { tally, times } from "../support/api.js";
import { caller, server, signUp, sql } from "../support/shared-api.js";
import { idClaims, idToken, newSigningKey, nowSeconds } from "../support/tokens.js";

const UNAUTHORIZED = {
  code: "UNAUTHORIZED",
  message: "Authentication required. Provide an API key or JWT token.",
};
const INVALID_API_KEY = {
  code: "INVALID_API_KEY",
  message: "The provided API key is invalid or has been revoked",
};

test("create a key, use it, revoke it", async () => {
  const user = await signUp();
  const key = await user.newKey({ name: "Production Website", environment: "live" });
  expect(key.created).toMatchObject({
    status: "active",
    lastUsedAt: null,
    preview: `av_live_...${key.credential.slice(-4)}`,
  });
  expect((await key.get("/v1/me")).data).toEqual({
    type: "api_key",
    accountId: user.accountId,
    keyId: key.id,
    plan: "free",
    environment: "live",
    scopes: ["conversations:read", "conversations:write", "messages:write", "avatars:read", "tts:write"],
  });
  expect((await user.patch(key.path, { name: "Renamed" })).data.name).toBe("Renamed");

  const revoked = await user.delete(key.path);
  expect([revoked.status, revoked.data.status]).toEqual([200, "revoked"]);
  expect((await key.get("/v1/me")).error).toEqual(INVALID_API_KEY);
  expect((await user.delete(key.path)).data.revokedAt).toBe(revoked.data.revokedAt);
  expect((await user.get("/v1/keys")).data).toMatchObject([{ id: key.id, status: "revoked" }]);
});

test("a key is in no table and no later answer, only its SHA-256", async () => {
  const user = await signUp();
  const key = await user.newKey();
  await key.get("/v1/me", { headers: { "user-agent": key.credential } });
  expect((await user.patch(key.path, { name: key.credential })).status).toBe(400);
  await expect.poll(async () => (await user.get("/v1/requests")).data).toHaveLength(1);

  const secret = key.credential.slice(8, -4);
  for (const { tablename } of await sql("SELECT tablename FROM pg_tables WHERE schemaname = 'public'")) {
    expect(
      await sql(`SELECT FROM ${tablename} t WHERE strpos(t::text, $1) > 0`, [secret]),
      tablename,
    ).toEqual([]);
  }
  const hash = createHash("sha256").update(key.credential).digest("hex");
  expect(await sql("SELECT id FROM api_keys WHERE hash = $1", [hash])).toEqual([{ id: key.id }]);
  for (const path of [key.path, "/v1/keys", "/v1/audit"])
    expect((await user.get(path)).text).not.toMatch(new RegExp(`${secret}|${hash}`));
});

test("the scheme's case and the spaces around a key do not matter, and a key in the URL is not read", async () => {
  const { credential } = await (await signUp()).newKey();
  for (const authorization of [`bearer ${credential}`, `BEARER \t ${credential} `]) {
    expect((await caller().get("/v1/me", { headers: { authorization } })).status).toBe(200);
  }
  expect((await caller().get(`/v1/me?api_key=${credential}&access_token=${credential}`)).error).toEqual(
    UNAUTHORIZED,
  );
});

const unknownKey = generateSecret("live");
test.each(
  [
    [unknownKey, UNAUTHORIZED, /must start with the word Bearer/],
    [`Bearer "${unknownKey}"`, UNAUTHORIZED, /quotes/],
    ["Bearer undefined", UNAUTHORIZED, /word undefined/],
    [`Bearer ${unknownKey.slice(0, 30)}`, INVALID_API_KEY, /cut off/],
    [`Bearer ${unknownKey.replace("live", "test")}`, INVALID_API_KEY, /checksum/],
    [`Bearer ${unknownKey}`, INVALID_API_KEY, /error="invalid_token"/],
  ].map((row, index) => [index, ...row]),
)(
  "bad header %i gets a helpful challenge that does not echo it",
  async (_index, authorization, expected, hint) => {
    const { error, headers } = await caller().get("/v1/me", { headers: { authorization } });
    expect(error).toEqual(expected);
    expect(headers.get("www-authenticate")).toMatch(hint);
    expect(headers.get("www-authenticate")).not.toContain(unknownKey.slice(8, 20));
  },
);

test("only a genuine token is called expired, and an unsigned one is never accepted", async () => {
  const expired = { exp: nowSeconds() - 60 };
  const forger = { ...server, signingKey: { ...newSigningKey(), kid: server.signingKey.kid } };
  const errorFor = async (token) => (await caller(await token).get("/v1/me")).error;
  expect(await errorFor(idToken(server, expired))).toEqual({
    code: "TOKEN_EXPIRED",
    message: "Your authentication token has expired. Please sign in again.",
  });
  expect((await errorFor(idToken(forger, expired))).code).toBe("TOKEN_INVALID");
  expect((await errorFor(new UnsecuredJWT(idClaims(server.projectId)).encode())).code).toBe("TOKEN_INVALID");
});

test("a token that has worked still expires", async () => {
  const user = await signUp({ exp: nowSeconds() + 2 });
  await expect
    .poll(async () => (await user.get("/v1/me")).outcome, { interval: 500 })
    .toBe("401 TOKEN_EXPIRED");
});

test("racing first requests make one account", async () => {
  const user = caller(await idToken(server));
  const answers = await times(12, () => user.get("/v1/me"));
  expect(tally(answers)).toEqual({ 200: 12 });
  expect(new Set(answers.map(({ data }) => data.accountId)).size).toBe(1);
});

test("racing creations stop at 50 active keys, and a revoke makes room", async () => {
  const user = await signUp();
  const answers = await times(56, () => user.post("/v1/keys", { name: "x" }));
  expect(tally(answers)).toEqual({ 201: 50, 409: 6 });
  await user.delete(`/v1/keys/${answers.find(({ data }) => data).data.id}`);
  expect((await user.post("/v1/keys", { name: "x" })).status).toBe(201);
});

test("signing out everywhere ends earlier sign-ins, even refreshed ones, but not keys or the next sign-in", async () => {
  const signedIn = nowSeconds() - 100;
  const user = await signUp({ auth_time: signedIn });
  const key = await user.newKey();
  expect((await user.post("/v1/auth/login")).data).toMatchObject({ id: user.accountId, email: user.email });
  expect((await user.post("/v1/auth/logout-all")).status).toBe(200);

  const refreshed = caller(await idToken(server, { sub: user.sub, auth_time: signedIn }));
  const again = caller(await idToken(server, { sub: user.sub }));
  const outcomes = await Promise.all(
    [user, refreshed, again, key].map(async (who) => (await who.get("/v1/me")).outcome),
  );
  expect(outcomes).toEqual(["401 TOKEN_INVALID", "401 TOKEN_INVALID", "200", "200"]);
});

test("deleting an account leaves nothing of it, and its old token does not bring it back", async () => {
  const user = await signUp({ sub: randomUUID() });
  const key = await user.newKey();
  const avatar = await user.create("/v1/avatars", { name: "Mine" });
  await key.create("/v1/client-tokens", { avatarId: avatar.id });
  const conversation = await key.create("/v1/conversations", {});
  await key.post(
    `/v1/conversations/${conversation.id}/messages`,
    { content: "Hi" },
    { headers: { "idempotency-key": "1" } },
  );

  expect((await user.delete("/v1/account")).status).toBe(200);
  expect([(await user.get("/v1/me")).outcome, (await key.get("/v1/me")).outcome]).toEqual([
    "401 TOKEN_INVALID",
    "401 INVALID_API_KEY",
  ]);
  const traces = [user.accountId, user.sub, key.id, conversation.id].join("|");
  const tables = await sql("SELECT tablename FROM pg_tables WHERE schemaname = 'public'");
  const search = tables.map(
    ({ tablename }) => `SELECT '${tablename}' AS name FROM ${tablename} t WHERE t::text ~ $1`,
  );
  await expect
    .poll(() => sql(search.join(" UNION "), [traces]), { interval: 500, timeout: 45_000 })
    .toEqual([]);
  const returning = await signUp({ sub: user.sub });
  expect(returning.accountId).not.toBe(user.accountId);
  expect((await user.get("/v1/me")).outcome).toBe("401 TOKEN_INVALID");
});
