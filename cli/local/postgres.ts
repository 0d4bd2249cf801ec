import { type ChildProcess, type SpawnOptions, spawn, spawnSync } from "node:child_process";
import { randomBytes } from "node:crypto";
import {
  chmodSync,
  chownSync,
  existsSync,
  mkdirSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { sha256 } from "@/lib/base/ids";
import { commandOf, readIfPresent } from "../../scripts/process-lock";
import { supervise } from "../child";
import { withDatabase } from "../database";
import { type Launch, progress } from "../launch";
import { keepSecret, steadyPort } from "./data-folder";
import {
  type Binaries,
  findBinaries,
  makeReachable,
  type Owner,
  openScratchFolder,
} from "./postgres-binaries";

const NOBODY: Owner = { uid: 65534, gid: 65534 };

/** Postgres needs these, and they may be empty. Each comes after its parent. */
const SPARSE_FOLDERS =
  `commit_ts dynshmem logical logical/mappings logical/snapshots multixact multixact/members
  multixact/offsets notify replslot serial snapshots stat stat_tmp subtrans tblspc twophase wal/archive_status
  wal/summaries`.split(/\s+/);

interface Cluster {
  /** Appears in its server's command line, which is how we know that process again. */
  name: string;
  folder: string;
  password: string;
  binaries: Binaries;
  scratch: string;
  owner?: Owner;
}

/** Postgres refuses to run as root. */
function chooseOwner(folder: string): Owner | undefined {
  if (process.getuid?.() !== 0) return undefined;
  const { uid, gid } = statSync(folder, { throwIfNoEntry: false }) ?? NOBODY;
  if (uid !== 0) return { uid, gid };
  // A copy that root restored from a backup.
  spawnSync("chown", ["-R", `${NOBODY.uid}:${NOBODY.gid}`, folder]);
  return NOBODY;
}

/** The owner may have no way to walk to the folder, but it can stay in the one it was started in. */
function inFolder(folder: string, owner?: Owner): { path: string; options: SpawnOptions } {
  return {
    path: owner && process.platform === "linux" ? "/proc/self/cwd" : folder,
    // Neither our secrets nor anyone's PG* variables and locale are any of its business.
    options: {
      ...owner,
      cwd: folder,
      env: {
        PATH: process.env.PATH,
        SystemRoot: process.env.SystemRoot,
        LC_ALL: "C",
      } as unknown as NodeJS.ProcessEnv,
    },
  };
}

/** Made under another name and then renamed, so that a kill halfway leaves no half-made cluster. */
function createCluster({ folder, password, binaries, scratch, owner }: Cluster): void {
  progress("Creating the database");
  const draft = `${folder}.new`;
  const passwordFile = join(scratch, "password");
  rmSync(draft, { recursive: true, force: true, maxRetries: 5 });
  mkdirSync(draft, { mode: 0o700 });
  writeFileSync(passwordFile, password, { mode: 0o600 });
  if (owner) for (const path of [draft, passwordFile]) chownSync(path, owner.uid, owner.gid);
  const { path, options } = inFolder(draft, owner);
  const settings = ["--username=avatarium", "--auth=scram-sha-256", "--encoding=UTF8", "--locale=C"];
  const { status, stderr, error } = spawnSync(
    binaries.initdb,
    ["-D", path, `--pwfile=${passwordFile}`, ...settings],
    options,
  );
  rmSync(passwordFile);
  if (status !== 0)
    throw new Error(`The embedded database could not be created: ${error?.message ?? stderr}`);
  renameSync(draft, folder);
}

/** Puts back what a backup that keeps only files has lost. */
function repairCluster({ folder, owner }: Cluster): void {
  chmodSync(folder, 0o700);
  for (const path of SPARSE_FOLDERS.map((name) => join(folder, `pg_${name}`))) {
    if (mkdirSync(path, { recursive: true, mode: 0o700 }) && owner) chownSync(path, owner.uid, owner.gid);
  }
}

/** A killed launcher may leave its server running, or a pid file whose number now means another process. */
async function clearLeftovers({ name, folder }: Cluster, signal: AbortSignal): Promise<void> {
  const pidFile = join(folder, "postmaster.pid");
  const pid = Number.parseInt(readIfPresent(pidFile), 10);
  const isRunning = (): boolean => pid > 0 && commandOf(pid).includes(name);
  if (isRunning()) process.kill(pid, "SIGINT");
  while (isRunning()) await sleep(50, undefined, { signal });
  rmSync(pidFile, { force: true });
}

/** If we are killed, this shell sees its input close and stops the server. */
function watchOver(server: ChildProcess): void {
  if (process.platform === "win32") return;
  const watcher = spawn("/bin/sh", ["-c", `read done || kill -INT ${server.pid}`], {
    detached: true,
    stdio: ["pipe", "ignore", "ignore"],
  });
  watcher.stdin.on("error", () => {});
  server.once("exit", () => watcher.stdin.end("\n"));
}

/** Gives its URL. The caller holds the data folder's lock. */
export async function startPostgres(launch: Launch, dataFolder: string): Promise<string> {
  const name = `avatarium-${sha256(dataFolder).slice(0, 12)}`;
  const folder = join(dataFolder, "postgres");
  const password = await keepSecret(join(dataFolder, "postgres-password"), () =>
    randomBytes(24).toString("hex"),
  );
  const owner = chooseOwner(folder);
  const scratch = openScratchFolder(name);
  launch.defer(() => rmSync(scratch, { recursive: true, force: true }));
  const installed = await findBinaries();
  const binaries = owner ? makeReachable(installed, owner, scratch) : installed;
  const cluster = { name, folder, password, binaries, scratch, owner };
  if (existsSync(folder)) await clearLeftovers(cluster, launch.signal);
  else createCluster(cluster);
  repairCluster(cluster);

  progress("Starting Postgres");
  const port = await steadyPort(dataFolder, "postgres");
  const { path, options } = inFolder(folder, owner);
  const settings = [
    `cluster_name=${name}`,
    `port=${port}`,
    "listen_addresses=127.0.0.1",
    "unix_socket_directories=",
  ];
  const child = spawn(binaries.postgres, ["-D", path, ...settings.flatMap((setting) => ["-c", setting])], {
    ...options,
    // Out of reach of Ctrl-C, which would stop it before the app has written its last usage.
    detached: true,
    stdio: ["ignore", "ignore", "pipe"],
  });
  watchOver(child);
  let fatal = "";
  child.stderr?.on("data", (chunk) => {
    fatal = /(?:FATAL|PANIC|postgres): +(?!the database system is)(.*)/.exec(String(chunk))?.[1] ?? fatal;
  });
  const url = `postgresql://avatarium:${password}@127.0.0.1:${port}/postgres?sslmode=disable`;
  const probe = (): Promise<unknown> => withDatabase(url, (client) => client.query("SELECT"));
  await supervise(launch, {
    name: "Embedded Postgres",
    child,
    stopSignal: "SIGINT",
    probe,
    lastWords: () => fatal,
  });
  return url;
}
