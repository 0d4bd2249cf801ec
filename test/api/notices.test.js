import { expect, onTestFinished, test } from "vitest";
import { times } from "../support/api.js";
import { dataOf } from "../support/polling.js";
import { startReceiver } from "../support/receivers.js";
import { caller, converse, signUp, sql } from "../support/shared-api.js";

const inDays = (days) => new Date(Date.now() + days * 86_400_000).toISOString();
const noticesOf = async (user) => (await user.get("/v1/notices")).data;

/** Waits for a look at the keys that began after this call. */
async function lookForExpiry() {
  const user = await signUp();
  await user.newKey({ expiresAt: inDays(1) });
  await expect
    .poll(async () => {
      await sql("UPDATE pgboss.job SET start_after = now() WHERE data->>'job' = 'warn-of-expiry'");
      return sql("SELECT FROM notices WHERE account_id = $1", [user.accountId]);
    })
    .toHaveLength(1);
}

test("a leak's notice is dismissed by either route, and by no other account", async () => {
  const [user, stranger] = await times(2, () => signUp());
  const key = await user.newKey({ name: "Shop\nfront" });
  await times(2, () => caller().post("/v1/credentials/revoke", { credentials: [key.credential] }));
  const notices = await noticesOf(user);
  expect(notices).toEqual([
    {
      id: expect.stringMatching(/^ntc_/),
      type: "key.leaked",
      message: `The key "Shop front" (${key.created.preview}) was revoked because someone reported it as leaked.`,
      href: `/settings/api-keys/${key.id}`,
      createdAt: expect.any(String),
    },
  ]);
  const path = `/v1/notices/${notices[0].id}`;
  expect([await noticesOf(stranger), (await stranger.delete(path)).status]).toEqual([[], 404]);

  await user.patch(key.path, { leakDismissed: true });
  expect(await noticesOf(user)).toEqual([]);
  await user.patch(key.path, { leakDismissed: false });
  expect(await noticesOf(user)).toEqual(notices);
  expect((await user.delete(path)).status).toBe(200);
  expect([await noticesOf(user), (await user.get(key.path)).data.leak.dismissed]).toEqual([[], true]);
});

test("key.expiring comes 7 days ahead, once, and only for a key that still matters", async () => {
  const user = await signUp();
  const receiver = await startReceiver();
  onTestFinished(receiver.stop);
  const { id, secret } = await user.create("/v1/webhooks", { url: receiver.url, events: ["key.expiring"] });
  const [soon, later, revoked, rotated] = await times(4, () => user.newKey({ expiresAt: inDays(7.1) }));
  await user.delete(revoked.path);
  const successor = await user.create(`${rotated.path}/rotate`, {});
  const ids = [soon.id, revoked.id, rotated.id, successor.id];
  await sql("UPDATE api_keys SET expires_at = $2 WHERE id = any($1)", [ids, inDays(6.9)]);
  await lookForExpiry();
  await user.patch(soon.path, { expiresAt: inDays(6.95) });
  await lookForExpiry();

  expect((await user.get(`/v1/webhooks/${id}/deliveries`)).data).toHaveLength(2);
  await expect
    .poll(() =>
      receiver
        .events(secret)
        .map(({ data }) => data.id)
        .sort(),
    )
    .toEqual([soon.id, successor.id].sort());
  const first = await user.get("/v1/notices?limit=1");
  const second = await user.get(`/v1/notices?cursor=${first.body.meta.nextCursor}`);
  expect([...first.data, ...second.data].map(({ type }) => type)).toEqual(["key.expiring", "key.expiring"]);
  expect(first.text + second.text).not.toContain(later.id);

  await user.patch(soon.path, { expiresAt: inDays(90) });
  await user.delete(`/v1/keys/${successor.id}`);
  expect(await noticesOf(user)).toEqual([]);
});

test("a key that was given longer is warned of again before its new end", async () => {
  const user = await signUp();
  const key = await user.newKey({ expiresAt: inDays(3) });
  await lookForExpiry();
  await user.delete(`/v1/notices/${(await noticesOf(user))[0].id}`);
  expect(await noticesOf(user)).toEqual([]);
  await sql("UPDATE expiry_warnings SET warned_at = now() - interval '90 days' WHERE key_id = $1", [key.id]);
  await lookForExpiry();
  expect(await noticesOf(user)).toMatchObject([{ type: "key.expiring" }]);
});

test("a quota's warning gives way to the notice that it is spent", async () => {
  const user = await signUp();
  const chat = await converse(await user.newKey({ environment: "live" }));
  for (let call = 0; call < 4; call++) await chat.say("Hello");
  await dataOf(user, "/v1/notices").toMatchObject([
    { type: "budget.warning", message: expect.stringContaining("4 of its 5 paid calls") },
  ]);
  for (let call = 0; call < 3; call++) await chat.say("Hello");
  await dataOf(user, "/v1/notices").toMatchObject([{ type: "budget.exhausted", href: "/" }]);
});
