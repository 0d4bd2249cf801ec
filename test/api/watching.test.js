import { parse } from "csv-parse/sync";
import { expect, test } from "vitest";
import { times } from "../support/api.js";
import { dataOf } from "../support/polling.js";
import { signUp, sql } from "../support/shared-api.js";

test("usage is exact, by time, endpoint and status", async () => {
  const user = await signUp();
  const key = await user.newKey();
  await times(2, () => key.get("/v1/conversations/missing"));
  await times(21, () => key.get("/v1/me", { headers: { "user-agent": "my-server/1" } }));
  await dataOf(user, `${key.path}/usage`).toMatchObject({
    total: 23,
    byEndpoint: [
      { endpoint: "GET /v1/me", count: 21 },
      { endpoint: "GET /v1/conversations/{id}", count: 2 },
    ],
    byStatus: [
      { status: 200, count: 18 },
      { status: 429, count: 3 },
      { status: 404, count: 2 },
    ],
  });
  for (const range of ["24h", "7d", "30d"]) {
    const { series } = (await user.get(`${key.path}/usage?range=${range}`)).data;
    expect(
      ["succeeded", "failed", "rateLimited"].map((field) =>
        series.reduce((sum, point) => sum + point[field], 0),
      ),
    ).toEqual([18, 2, 3]);
  }
  const [listed] = (await user.get("/v1/keys")).data;
  expect(listed).toMatchObject({
    lastUsedAt: expect.any(String),
    lastUsedFrom: { address: key.from, userAgent: "my-server/1" },
  });
  expect(listed.recentRequests.reduce((sum, count) => sum + count)).toBe(23);
  expect((await user.get("/v1/requests?status=429")).data).toHaveLength(3);
  expect((await user.get(`/v1/requests?status=4xx&keyId=${key.id}`)).data).toHaveLength(5);
});

test.each([
  ["revoked", (user, key) => user.delete(key.path), /revoked at 20/],
  ["paused", (user, key) => user.patch(key.path, { paused: true }), /paused at 20/],
  [
    "expired last week",
    (_user, key) => sql("UPDATE api_keys SET expires_at = now() - interval '7 days' WHERE id = $1", [key.id]),
    /expired at 20/,
  ],
  ["replaced", (user, key) => user.post(`${key.path}/rotate`, { graceSeconds: 0 }), /replaced by key_/],
  [
    "lacking a scope",
    (user, key) => user.patch(key.path, { scopes: ["tts:write"] }),
    /lacks the scope avatars:read/,
  ],
  [
    "from another origin",
    (user, key) => user.patch(key.path, { allowedOrigins: ["https://a.example"] }),
    /origin https:\/\/b.example/,
  ],
  [
    "from another address",
    (user, key) => user.patch(key.path, { allowedIps: ["192.0.2.1"] }),
    /address 10\./,
  ],
])("the owner sees the true reason for a key that is %s", async (_name, spoil, reason) => {
  const user = await signUp();
  const key = await user.newKey();
  await spoil(user, key);
  const { headers, status } = await key.get("/v1/avatars", { headers: { origin: "https://b.example" } });
  await dataOf(user, `/v1/requests?requestId=${headers.get("x-request-id")}`).toMatchObject([
    { status, keyId: key.id, reason: expect.stringMatching(reason) },
  ]);
  expect((await user.get(key.path)).data.lastUsedAt === null).toBe(!/scope/.test(reason.source));
});

test("a pasted key is diagnosed, and another account's looks like one that never was", async () => {
  const [user, other] = await times(2, () => signUp());
  const { credential, path } = await user.newKey();
  const findingsFor = async (key) =>
    (await user.post("/v1/keys/check", { key })).data.findings.map(({ code }) => code);
  expect(await findingsFor(` "${credential}"\n`)).toEqual(["whitespace", "quotes", "active"]);
  expect(await findingsFor(credential.slice(0, 40))).toEqual(["cut_off"]);
  expect(await findingsFor(credential.replace("test", "live"))).toEqual(["checksum"]);
  expect(await findingsFor((await other.newKey()).credential)).toEqual(["unknown"]);
  await user.delete(path);
  expect(await findingsFor(credential)).toEqual(["revoked"]);
});

test("advice follows from how a key is used", async () => {
  const user = await signUp();
  const [idle, exposed] = await times(2, () => user.newKey());
  await sql(
    "UPDATE api_keys SET created_at = now() - interval '31 days', expires_at = now() + interval '2 days' WHERE id = $1",
    [idle.id],
  );
  expect((await user.get(idle.path)).data.advice).toEqual(["unused", "expiring"]);
  expect((await exposed.get("/v1/avatars", { headers: { origin: "https://site.example" } })).status).toBe(
    200,
  );
  await dataOf(user, exposed.path).toMatchObject({
    advice: ["seen_in_browser"],
    usedScopes: ["avatars:read"],
  });
  await sql("UPDATE api_keys SET created_at = now() - interval '7 days 1 minute' WHERE id = $1", [
    exposed.id,
  ]);
  expect((await user.get(exposed.path)).data.advice).toEqual(["seen_in_browser", "narrow_scopes"]);
});

test("every change is audited with who and from where, and a refused one is not", async () => {
  const user = await signUp();
  const key = await user.newKey({ name: "Old" });
  for (const change of [{ name: "New" }, { paused: true }, { paused: false }, { kind: "browser" }])
    await user.patch(key.path, change);
  await user.post(`${key.path}/rotate`);
  await times(2, () => user.delete(key.path));
  const events = (await user.get("/v1/audit")).data.reverse();
  expect(events.map(({ action }) => action)).toEqual([
    "account.created",
    "key.created",
    "key.updated",
    "key.paused",
    "key.resumed",
    "key.created",
    "key.rotated",
    "key.revoked",
  ]);
  expect(events[2]).toMatchObject({
    actor: user.email,
    address: user.from,
    targetId: key.id,
    details: { name: { from: "Old", to: "New" } },
  });
});

test("names stay text in the audit log's CSV", async () => {
  const user = await signUp();
  const names = ['=HYPERLINK("x")', "+1", "@SUM(A1)", "007", 'Zoë, "the"\nkey'];
  for (const name of names) await user.newKey({ name });
  const rows = parse((await user.get("/v1/audit/export")).bytes, { columns: true, bom: true });
  expect(
    rows
      .slice(0, 5)
      .map(({ target }) => target)
      .reverse(),
  ).toEqual([...names.slice(0, 4).map((name) => `'${name}`), names[4]]);
});
