import { expect, test } from "vitest";
import { tally, times } from "../support/api.js";
import { caller, converse, server, signUp, sql } from "../support/shared-api.js";
import { idToken } from "../support/tokens.js";

const accept = (who, token) => who.post("/v1/invitations/accept", { token });
const ownPath = async (who) => `/v1/members/${(await who.get("/v1/account")).data.memberId}`;
const rolesIn = async (accountId) =>
  (await sql("SELECT role FROM members WHERE account_id = $1 ORDER BY role", [accountId])).map(
    ({ role }) => role,
  );

test("a colleague follows a link, revokes a key, and the audit log names them", async () => {
  const [owner, colleague] = await times(2, () => signUp());
  const key = await owner.newKey();
  await owner.patch("/v1/account", { name: "Acme" });
  const { token, url, expiresAt } = await owner.create("/v1/invitations", { role: "developer" });
  expect(url).toBe(`${server.url}/invite#${token}`);
  expect(Math.round((Date.parse(expiresAt) - Date.now()) / 86_400_000)).toBe(7);
  expect(await sql("SELECT FROM invitations i WHERE strpos(i::text, $1) > 0", [token.slice(7)])).toEqual([]);
  expect((await caller().post("/v1/invitations/preview", { token })).data).toMatchObject({
    accountName: "Acme",
    invitedBy: owner.email,
    role: "developer",
  });

  const atWork = colleague.with({ headers: { "avatarium-account": owner.accountId } });
  expect((await atWork.get("/v1/keys")).outcome).toBe("404 NOT_FOUND");
  expect((await accept(colleague, token)).data).toMatchObject({ id: owner.accountId, role: "developer" });
  expect((await colleague.get("/v1/accounts")).data).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ id: owner.accountId, role: "developer", own: false }),
      expect.objectContaining({ id: colleague.accountId, role: "owner", own: true }),
    ]),
  );
  expect((await colleague.get("/v1/keys")).data).toEqual([]);
  expect((await atWork.delete(key.path)).data).toMatchObject({
    status: "revoked",
    createdBy: { type: "member", name: owner.email },
  });
  expect((await owner.get("/v1/audit")).data[0]).toMatchObject({
    action: "key.revoked",
    actor: colleague.email,
  });
  expect((await owner.get("/v1/invitations")).data).toEqual([]);
});

test("the rate limit and signing out are the user's, whichever account they name", async () => {
  const owner = await signUp();
  const member = await owner.invite("viewer");
  const remaining = async (who) => Number((await who.get("/v1/me")).headers.get("x-ratelimit-remaining"));
  await times(60, () => member.get("/v1/me"));
  expect([(await remaining(member.home)) < 90, (await remaining(owner)) > 100]).toEqual([true, true]);
  await member.post("/v1/auth/logout-all");
  expect([(await member.get("/v1/me")).status, (await owner.get("/v1/me")).status]).toEqual([401, 200]);
});

test("an invitation is spent once, however many try at once", async () => {
  const [owner, ...guests] = await times(3, () => signUp());
  const { token } = await owner.create("/v1/invitations", { role: "viewer" });
  expect(tally(await times(10, (index) => accept(guests[index % 2], token)))).toEqual({ 200: 1, 404: 9 });
  expect(await rolesIn(owner.accountId)).toEqual(["viewer", "owner"]);
});

test("an invitation for an address, or to a member, is not spent by the wrong person", async () => {
  const [owner, meant, other] = await times(3, () => signUp());
  const { token } = await owner.create("/v1/invitations", {
    role: "viewer",
    email: ` ${meant.email.toUpperCase()}`,
  });
  expect([(await accept(other, token)).outcome, (await accept(meant, token)).outcome]).toEqual([
    "403 FORBIDDEN",
    "200",
  ]);
  const open = await owner.create("/v1/invitations", { role: "owner" });
  expect([(await accept(meant, open.token)).outcome, (await accept(other, open.token)).outcome]).toEqual([
    "409 CONFLICT",
    "200",
  ]);
  expect(
    (await owner.post("/v1/invitations", { role: "viewer", email: "a@b.example\r\nBcc: c@d.example" }))
      .status,
  ).toBe(400);
});

test.each([
  [
    "it has expired",
    (_owner, _inviter, id) => sql("UPDATE invitations SET expires_at = now() WHERE id = $1", [id]),
  ],
  ["it is revoked", (owner, _inviter, id) => owner.delete(`/v1/invitations/${id}`)],
  ["its inviter is removed", (owner, inviter) => owner.delete(inviter.path)],
  [
    "its inviter is demoted, even for a moment",
    (owner, { path }) =>
      owner.patch(path, { role: "developer" }).then(() => owner.patch(path, { role: "owner" })),
  ],
])("an invitation is a 404 once %s", async (_name, end) => {
  const [owner, guest] = await times(2, () => signUp());
  const inviter = await owner.invite("owner");
  const { id, token } = await inviter.create("/v1/invitations", { role: "viewer" });
  await end(owner, inviter, id);
  expect((await accept(guest, token)).outcome).toBe("404 NOT_FOUND");
});

test("members and open invitations stop at 100", async () => {
  const owner = await signUp();
  await sql(
    `INSERT INTO invitations (id, hash, account_id, inviter_id, role, expires_at)
     SELECT id || n, id || n, account_id, id, 'viewer', now() + interval '1 day' FROM members, generate_series(1, 97) n WHERE account_id = $1`,
    [owner.accountId],
  );
  expect(tally(await times(6, () => owner.post("/v1/invitations", { role: "viewer" })))).toEqual({
    201: 2,
    409: 4,
  });
});

test.each([
  ["demote", (who, path) => who.patch(path, { role: "viewer" })],
  ["remove", (who, path) => who.delete(path)],
])("two owners who %s each other, or themselves, at once leave one owner", async (_name, act) => {
  await times(4, async (round) => {
    const first = await signUp();
    const second = await first.invite("owner");
    const paths = [await ownPath(first), second.path];
    const named = first.with({ headers: { "avatarium-account": first.accountId } });
    const answers = await Promise.all([act(named, paths[round % 2]), act(second, paths[(round + 1) % 2])]);
    expect(tally(answers)[200]).toBe(1);
    expect((await rolesIn(first.accountId)).filter((role) => role === "owner")).toHaveLength(1);
  });
});

test("a leaver's ordinary keys stay, their management keys go, and they get a new account", async () => {
  const founder = await signUp();
  const [ordinary, management] = [await founder.newKey(), await founder.newKey({ kind: "management" })];
  const path = await ownPath(founder);
  expect((await founder.delete(path)).outcome).toBe("409 CONFLICT");
  const heir = await founder.invite("owner");
  const heirsKey = await heir.newKey({ kind: "management" });
  expect((await founder.delete(path)).status).toBe(200);

  const statuses = await Promise.all(
    [ordinary, management, heirsKey].map(async (key) => (await key.get("/v1/me")).status),
  );
  expect(statuses).toEqual([200, 401, 200]);
  expect((await founder.get("/v1/me")).data.accountId).not.toBe(founder.accountId);
  expect(
    (await founder.with({ headers: { "avatarium-account": founder.accountId } }).get("/v1/me")).status,
  ).toBe(404);
  expect((await heir.get(`/v1/keys?createdBy=${path.split("/").at(-1)}&status=active`)).data).toMatchObject([
    { id: ordinary.id },
  ]);
});

test("a viewer may leave, and may not remove another", async () => {
  const owner = await signUp();
  const [viewer, other] = [await owner.invite("viewer"), await owner.invite("viewer")];
  expect([(await viewer.delete(other.path)).status, (await viewer.delete(viewer.path)).status]).toEqual([
    403, 200,
  ]);
});

test("deleting a user is refused for a team's last owner, and otherwise leaves the team whole", async () => {
  const owner = await signUp();
  const member = await owner.invite("developer");
  const [teamKey, homeKey] = [await member.newKey(), await member.home.newKey()];
  expect((await owner.delete("/v1/account")).outcome).toBe("409 CONFLICT");
  expect((await member.delete("/v1/account")).status).toBe(200);
  const statuses = await Promise.all(
    [owner, teamKey, homeKey, member].map(async (who) => (await who.get("/v1/me")).status),
  );
  expect([statuses, await rolesIn(owner.accountId)]).toEqual([[200, 200, 401, 401], ["owner"]]);
});

test("an owner deletes one account, and its members keep their sign-ins", async () => {
  const owner = await signUp();
  const member = await owner.invite("developer");
  const avatar = await owner.publish({ pageEnvironment: "test" });
  const [key, visitor] = [await owner.newKey(), await avatar.visit()];
  await converse(visitor);
  const path = `/v1/accounts/${owner.accountId}`;
  expect([(await member.delete(path)).status, (await owner.delete(path)).status]).toEqual([403, 200]);
  const statuses = await Promise.all(
    [key, visitor, member, member.home].map(async (who) => (await who.get("/v1/me")).status),
  );
  expect([...statuses, (await caller().post(avatar.tokenPath)).status]).toEqual([401, 401, 404, 200, 404]);
  const again = caller(await idToken(server, { sub: owner.sub }));
  const homes = await times(5, async () => (await again.get("/v1/me")).data.accountId);
  expect([new Set(homes).size, homes.includes(owner.accountId)]).toEqual([1, false]);
});
