import { expect, test } from "vitest";
import { generateSecret } from "@/lib/base/secret-format";
import { newAddress, tally, times } from "../support/api.js";
import { avatarium } from "../support/launcher.js";
import { caller, server, signUp } from "../support/shared-api.js";
import { idToken } from "../support/tokens.js";

test("a limited answer carries both sets of headers", async () => {
  const { headers } = await (await (await signUp()).newKey()).get("/v1/me");
  expect(Object.fromEntries(headers)).toMatchObject({
    "x-ratelimit-limit": "10",
    "x-ratelimit-burst": "20",
    "x-ratelimit-remaining": "19",
    "x-ratelimit-reset": expect.stringMatching(/^\d{10}$/),
    "ratelimit-policy": '"free";q=10;w=60',
    ratelimit: expect.stringMatching(/^"free";r=19;t=[1-6]$/),
  });
});

test("each key has its own bucket, and an upgrade applies to the next request", async () => {
  const user = await signUp();
  const [key, other] = await times(2, () => user.newKey());
  expect(tally(await times(21, () => key.get("/v1/me")))).toEqual({ 200: 20, 429: 1 });
  expect((await other.get("/v1/me")).status).toBe(200);

  const { stdout } = await avatarium(["plan", user.email.toUpperCase(), "pro"], server.env, {
    cwd: server.dataFolder,
  }).done;
  expect(stdout).toContain("is on the pro plan");
  const { data, headers } = await key.get("/v1/me");
  expect([data.plan, headers.get("x-ratelimit-limit"), headers.get("x-ratelimit-remaining")]).toEqual([
    "pro",
    "300",
    "599",
  ]);
  expect((await user.get("/v1/audit")).data[0]).toMatchObject({
    action: "plan.changed",
    actorType: "operator",
  });
});

test("a made-up first X-Forwarded-For entry, or another address in the /64, is the same caller", async () => {
  const real = newAddress();
  expect(
    tally(await times(11, () => caller(undefined, { from: `${newAddress()}, ${real}` }).get("/v1/avatars"))),
  ).toEqual({ 200: 10, 429: 1 });
  expect(
    tally(
      await times(11, (index) =>
        caller(undefined, { from: `[2001:db8:7:7::${index}]:443` }).get("/v1/avatars"),
      ),
    ),
  ).toEqual({ 200: 10, 429: 1 });
});

test("others' failures never lock out a valid credential at the same address", async () => {
  const user = await signUp();
  const key = (await user.newKey()).with({ from: user.from });
  expect(
    tally(await times(12, () => caller(generateSecret("live"), { from: user.from }).get("/v1/me"))),
  ).toEqual({ 401: 10, 429: 2 });
  expect([(await key.get("/v1/me")).status, (await user.get("/v1/me")).status]).toEqual([200, 200]);
});

test("logins, good or bad, have a budget apart from the dashboard's", async () => {
  const user = await signUp();
  await times(4, () => caller("a.b.c", { from: user.from }).post("/v1/auth/login"));
  expect(tally(await times(7, () => user.post("/v1/auth/login")))).toEqual({ 200: 6, 429: 1 });
  expect((await user.get("/v1/keys")).status).toBe(200);
});

test("one address creates three accounts in five minutes", async () => {
  const from = newAddress();
  const answers = await times(4, async () => caller(await idToken(server), { from }).get("/v1/me"));
  expect(tally(answers)).toEqual({ 200: 3, 429: 1 });
});
