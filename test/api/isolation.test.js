// Derived from the route declarations, so a route that is added later is covered by itself.
import { randomUUID } from "node:crypto";
import { describe, expect, test } from "vitest";
import { loadResources } from "@/app/api/v1/catalog";
import { SCOPES } from "@/lib/base/scopes";
import { isPublic } from "@/lib/http/declaration";
import { caller, converse, signUp } from "../support/shared-api.js";

const routes = (await loadResources())
  .flatMap(({ path, routes }) =>
    Object.entries(routes).map(([method, route]) => ({ ...route, method, path, name: `${method} ${path}` })),
  )
  .filter((route) => !isPublic(route));

/** An account with a credential of each kind, and one object of each kind. */
async function tenant(environment = "test", user = undefined) {
  const owner = user ?? (await signUp({ plan: "pro" }));
  const secretKey = await owner.newKey({ environment });
  const avatar = await owner.create("/v1/avatars", { name: "Private" });
  const callers = {
    jwt: owner.with({ headers: { "x-avatarium-environment": environment } }),
    secretKey,
    browserKey: await owner.newKey({
      environment,
      kind: "browser",
      allowedOrigins: ["https://site.example"],
    }),
    clientToken: caller((await secretKey.create("/v1/client-tokens", { avatarId: "aria-001" })).token),
  };
  const ids = { keys: secretKey.id, avatars: avatar.id, conversations: (await converse(secretKey)).id };
  return { owner, callers, ids };
}

function attempt(who, { method, path, body }, id = randomUUID()) {
  const valid = body && [{}, { content: "Hi" }].find((candidate) => body.safeParse(candidate).success);
  return who.call(method, path.replace(/\{\w+\}/, id), valid);
}

const [mine, theirs] = await Promise.all([tenant(), tenant()]);
const myLive = await tenant("live", mine.owner);

describe.each(routes)("$name", (route) => {
  const subject = route.path.split("/")[2];
  const kinds = route.callers.filter((kind) => kind !== "anonymous");
  const takesId = route.path.includes("{");

  test("takes only the callers and the scope that it declares", async () => {
    expect((await attempt(caller("av_live_wrong"), route)).outcome).toBe("401 INVALID_API_KEY");
    if (!route.callers.includes("anonymous"))
      expect((await attempt(caller(), route)).outcome).toBe("401 UNAUTHORIZED");
    for (const [kind, who] of Object.entries(mine.callers)) {
      if (!kinds.includes(kind))
        expect((await attempt(who, route, mine.ids[subject])).outcome, kind).toBe("403 FORBIDDEN");
    }
    if (!route.scope) return;
    const lacking = await theirs.owner.newKey({ scopes: SCOPES.filter((scope) => scope !== route.scope) });
    expect((await attempt(lacking, route)).error).toEqual({
      code: "INSUFFICIENT_SCOPE",
      message: expect.stringContaining(route.scope),
    });
  });

  if (takesId) {
    test("gives a 404 for another account's object, the other environment's, and a malformed id", async () => {
      expect(theirs.ids, "tenant() must make one of these").toHaveProperty(subject);
      for (const kind of kinds) {
        const foreign = [theirs.ids[subject], "x'%20OR%201=1", "%F0%9F%94%91"];
        if (subject === "conversations") foreign.push(myLive.ids.conversations);
        if (subject === "conversations" && kind !== "jwt" && kind !== "secretKey")
          foreign.push(mine.ids.conversations);
        for (const id of foreign)
          expect((await attempt(mine.callers[kind], route, id)).outcome, `${kind} ${id}`).toBe(
            "404 NOT_FOUND",
          );
      }
    });
  }

  if (route.method === "GET" && !takesId) {
    test("shows nothing of another account or the other environment", async () => {
      for (const kind of kinds) {
        const { status, text } = await attempt(mine.callers[kind], route);
        expect(status).toBe(200);
        for (const id of [...Object.values(theirs.ids), theirs.owner.accountId, myLive.ids.conversations])
          expect(text).not.toContain(id);
      }
    });
  }
});

test("everything that manages keys or the account takes only a sign-in", () => {
  const managing = routes.filter(({ path }) => /^\/v1\/(keys|account|audit|requests|auth\/log)/.test(path));
  expect(managing.length).toBeGreaterThan(10);
  expect(managing.filter(({ callers }) => callers.join() !== "jwt")).toEqual([]);
});
