import { readFileSync } from "node:fs";
import { Avatarium } from "@avatarium/js";
import { buildSync } from "esbuild";
import { expect, test } from "vitest";
import { ROOT } from "../support/launcher.js";
import { run } from "../support/processes.js";
import { server, signUp } from "../support/shared-api.js";

/** Runs a page's code blocks as one program, and gives the lines that it printed. */
async function runPage(page, env) {
  const blocks = [...readFileSync(`${ROOT}docs/${page}`, "utf8").matchAll(/^```[jt]s\n(.*?)^```/gms)];
  const stdin = { contents: blocks.map(([, code]) => code).join(""), resolveDir: ROOT };
  const alias = { "@avatarium/js": "./packages/js/src/index.ts" };
  const [program] = buildSync({
    stdin,
    alias,
    absWorkingDir: ROOT,
    bundle: true,
    format: "esm",
    write: false,
  }).outputFiles;
  const { code, stdout, stderr } = await run(process.execPath, ["--input-type=module", "-e", program.text], {
    env: { AVATARIUM_HOST: server.url, ...env },
  }).done;
  expect([code, stderr]).toEqual([0, ""]);
  return stdout.trim().split("\n");
}

test.each(["live", "test"])(
  "the page on a key for each customer runs, with a %s key",
  async (environment) => {
    const owner = await signUp({ plan: "pro" });
    const management = await owner.newKey({ kind: "management", environment });
    const bystander = await owner.newKey({ environment, externalId: "cus_43" });
    expect(await runPage("key-per-customer.md", { AVATARIUM_MANAGEMENT_KEY: management.credential })).toEqual(
      ["cus_42", "5000", expect.stringMatching(/^\d+ requests$/), "cus_42", "INVALID_API_KEY"],
    );
    const made = {
      status: "revoked",
      environment,
      monthlyBudget: 5000,
      rateLimit: { perMinute: 5, burst: 10 },
    };
    expect((await owner.get("/v1/keys?externalId=cus_42")).data).toMatchObject([made, made]);
    expect((await bystander.get("/v1/me")).status).toBe(200);
  },
);

test("the page on the client runs", async () => {
  const key = await (await signUp()).newKey();
  expect(await runPage("client.md", { AVATARIUM_SECRET_KEY: key.credential })).toEqual([
    expect.stringMatching(/^This is a sandbox reply.*"Hello"Hello$/),
    expect.stringMatching(/^0 This is a sandbox reply/),
    expect.stringMatching(/^1 You said/),
  ]);
});

test("a management key's client reads a key, and makes, changes and deletes an avatar", async () => {
  const owner = await signUp({ plan: "pro" });
  const management = await owner.newKey({ kind: "management", environment: "live" });
  const { keys, avatars } = new Avatarium({ host: server.url, apiKey: management.credential });
  const { key: secret, id } = await keys.create({ name: "Shop" });
  expect(await keys.get(id)).toMatchObject({
    name: "Shop",
    preview: expect.stringContaining(secret.slice(-4)),
  });
  await expect(keys.create({ name: "" })).rejects.toMatchObject({ details: [{ field: "name" }] });

  const avatar = await avatars.create({ name: "Guide", greeting: "Hello" });
  expect(await avatars.update(avatar.id, { name: "Host" })).toMatchObject({
    name: "Host",
    greeting: "Hello",
    shortId: avatar.shortId,
  });
  await avatars.delete(avatar.id);
  expect((await owner.get(`/v1/avatars/${avatar.id}`)).status).toBe(404);
});
