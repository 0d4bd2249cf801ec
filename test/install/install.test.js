import { chmodSync, chownSync, cpSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { requireTools } from "../../scripts/system-tools.js";
import { apiOf } from "../support/api.js";
import { kept } from "../support/cleanup.js";
import { ROOT, startServer } from "../support/launcher.js";
import { npm } from "../support/packages.js";
import { scratchFolder } from "../support/processes.js";

const NEWEST_NODE = "26.10.0";

/** What the `node` package's install script would fetch. */
async function installNewestNode() {
  const platform = `${process.platform}-${process.arch}`;
  const name = platform === "darwin-arm64" ? `node-bin-${platform}` : `node-${platform}`;
  requireTools("libatomic");
  return join(await install(`${name}@${NEWEST_NODE}`), "node_modules", name, "bin/node");
}

async function install(source, folder = scratchFolder("avatarium install ")) {
  writeFileSync(join(folder, "package.json"), "{}");
  await npm(folder, "install", source);
  return folder;
}

/** With none of the test preload, which another user could not read. */
function startInstalled(cwd, options) {
  return kept(
    startServer(
      { AVATARIUM_DATA_DIR: undefined, NODE_OPTIONS: "" },
      { cwd, command: ["npx", "--no", "avatarium"], detached: true, ...options },
    ),
  );
}

async function stopByCtrlC({ program }) {
  process.kill(-program.pid, "SIGINT");
  await program.done;
}

async function doMainJob(server) {
  const user = await apiOf(server).signUp();
  const [kept, revoked] = [await user.newKey(), await user.newKey()];
  expect((await kept.post("/v1/tts", { text: "Hello" })).headers.get("content-type")).toBe("audio/wav");
  expect(await (await fetch(`${server.url}/settings/api-keys`)).text()).toContain("Local sign-in");
  await user.delete(revoked.path);
  return [kept, revoked];
}

const statusesOn = ({ url }, keys) =>
  Promise.all(keys.map(async (key) => (await key.with({ url }).get("/v1/me")).status));

test("a tarball installs and runs, and its data survives a reinstall and a move to the newest Node", async () => {
  const packs = scratchFolder();
  const tarball = join(
    packs,
    (await npm(ROOT, "pack", "--pack-destination", packs)).trim().split("\n").at(-1),
  );
  const folder = await install(tarball);
  const first = await startInstalled(folder);
  const keys = await doMainJob(first);
  await stopByCtrlC(first);

  rmSync(join(folder, "node_modules"), { recursive: true });
  await install(tarball, folder);
  const second = await startInstalled(folder);
  expect(await statusesOn(second, keys)).toEqual([200, 401]);
  await stopByCtrlC(second);

  const bin = join(folder, "node_modules/avatarium/cli/bin.js");
  const newest = await startInstalled(folder, { command: [await installNewestNode(), bin] });
  expect(await statusesOn(newest, [...keys, ...(await doMainJob(newest))])).toEqual([200, 401, 200, 401]);
  await stopByCtrlC(newest);
  expect(newest.program).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/warning/i) });

  if (process.getuid() !== 0) return;
  // The same install, now as an ordinary user who cannot write to it.
  const home = scratchFolder();
  chmodSync(folder, 0o755);
  chownSync(home, 65534, 65534);
  cpSync(process.execPath, join(home, "node"));
  const command = [join(home, "node"), bin];
  const third = await startInstalled(home, { command, uid: 65534, gid: 65534 });
  expect(await statusesOn(third, await doMainJob(third))).toEqual([200, 401]);
});

test("a git URL installs and runs", async () => {
  const folder = await install(`git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`);
  const server = await startInstalled(folder);
  expect(await statusesOn(server, await doMainJob(server))).toEqual([200, 401]);
  expect(existsSync(join(folder, "node_modules/firebase-tools"))).toBe(false);
  await stopByCtrlC(server);
});
