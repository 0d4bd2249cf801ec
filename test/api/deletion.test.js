import { expect, test } from "vitest";
import { times } from "../support/api.js";
import { converse, signUp, sql } from "../support/shared-api.js";

const idsOf = async (who, query = "") =>
  (await who.get(`/v1/conversations?${query}`)).data.map(({ id }) => id);
const rowsLeft = (ids) =>
  expect.poll(() => sql("SELECT FROM conversations WHERE id = any($1)", [ids]), {
    interval: 500,
    timeout: 45_000,
  });

function backdate({ id }, days) {
  return sql(
    `UPDATE conversations SET created_at = at, position = 'pos_' || lpad(to_hex((extract(epoch FROM at) * 1000)::bigint), 12, '0') || right(position, 20)
     FROM (SELECT now() - $2 * interval '1 day' AS at) t WHERE id = $1`,
    [id, days],
  );
}

test("conversations are listed by avatar and date, with who began them", async () => {
  const owner = await signUp({ plan: "pro" });
  const key = await owner.newKey();
  const avatar = await owner.publish({ pageEnvironment: "test" });
  const [old, visited] = [await converse(key), await converse(await avatar.visit())];
  await backdate(old, 10);
  const lastWeek = new Date(Date.now() - 7 * 86_400_000).toISOString();
  expect((await key.get("/v1/conversations")).data).toMatchObject([
    { source: "visitor", keyId: null },
    { source: "key", keyId: key.id },
  ]);
  expect(await idsOf(key, `avatarId=${avatar.id}`)).toEqual([visited.id]);
  expect([await idsOf(key, `from=${lastWeek}`), await idsOf(key, `to=${lastWeek}`)]).toEqual([
    [visited.id],
    [old.id],
  ]);
});

test("deleting test data hides the sandbox's conversations at once, and then their rows go", async () => {
  const [owner, neighbour] = await times(2, () => signUp({ plan: "pro" }));
  const [key, theirKey] = [await owner.newKey(), await neighbour.newKey()];
  const [doomed, live, theirs] = await Promise.all([converse(key), converse(owner), converse(theirKey)]);
  await doomed.say("Hi");
  expect((await owner.delete("/v1/account/test-data")).status).toBe(200);
  const later = await converse(key);
  expect([(await key.get(doomed.path)).status, (await doomed.say("Hi")).status]).toEqual([404, 404]);
  await rowsLeft([doomed.id]).toEqual([]);
  expect([await idsOf(key), await idsOf(owner), await idsOf(theirKey)]).toEqual([
    [later.id],
    [live.id],
    [theirs.id],
  ]);
});

test("retention hides what is older at once, and lifting it brings nothing back", async () => {
  const owner = await signUp();
  const [old, recent] = await times(2, () => converse(owner));
  await Promise.all([backdate(old, 31), backdate(recent, 29)]);
  for (const days of [0, 3651, 1.5, "30"])
    expect((await owner.patch("/v1/account", { conversationRetentionDays: days })).status).toBe(400);
  expect(
    (await owner.patch("/v1/account", { conversationRetentionDays: 30 })).data.conversationRetentionDays,
  ).toBe(30);
  await owner.patch("/v1/account", { conversationRetentionDays: null });
  expect([await idsOf(owner), (await owner.get(old.path)).status]).toEqual([[recent.id], 404]);
  await rowsLeft([old.id]).toEqual([]);
});

test("the recurring jobs delete what has aged, and nothing else", async () => {
  const owner = await signUp({ plan: "pro" });
  await owner.patch("/v1/account", { conversationRetentionDays: 30 });
  const key = await owner.newKey({ environment: "live", monthlyBudget: 1 });
  const [aged, kept] = await times(2, () => converse(key));
  await kept.say("Hi");
  await backdate(aged, 31);
  const oldLine = `req_000000000000${key.id.slice(-20)}`;
  await sql(
    "INSERT INTO request_logs (id, account_id, source, endpoint, status, address, duration_ms, created_at) VALUES ($1, $2, 'live', '', 200, '', 0, now())",
    [oldLine, owner.accountId],
  );
  await expect
    .poll(
      async () => {
        await sql("UPDATE pgboss.job SET start_after = now() WHERE data->>'job' IN ('prune', 'retention')");
        return sql(
          "SELECT id FROM request_logs WHERE id = $1 UNION SELECT id::text FROM conversations WHERE id = $2",
          [oldLine, aged.id],
        );
      },
      { interval: 1000, timeout: 45_000 },
    )
    .toEqual([]);
  expect([await idsOf(key), (await kept.say("Again")).outcome]).toEqual([[kept.id], "403 QUOTA_EXCEEDED"]);
});

test("a chosen name outlasts the next login", async () => {
  const owner = await signUp({ name: "From Google" });
  await owner.patch("/v1/account", { name: " Acme " });
  expect((await owner.post("/v1/auth/login")).data.name).toBe("Acme");
});
