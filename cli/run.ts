import { readFileSync } from "node:fs";
import { type Config, parseConfig } from "@/lib/base/config/config";
import { withAbsolutePaths } from "@/lib/base/config/database";
import { messageOf } from "@/lib/base/errors";
import { redact } from "@/lib/base/redact";
import { loadEnvFile } from "./env-file";
import { BUILD_FOLDER, Launch, warn } from "./launch";

export interface VerbContext {
  launch: Launch;
  /** As the operator gave them, before any local service is filled in. */
  settings: Config;
  args: string[];
}

export interface Verb {
  /** Its arguments, as the help shows them. */
  takes?: string[];
  summary: string;
  run(context: VerbContext): Promise<void>;
}

function usageOf(name: string, { takes = [] }: Verb): string {
  return ["avatarium", name, ...takes].join(" ");
}

/** Leaves them in the environment too, where children and `config()` find them. */
function readSettings(): Config {
  const { env } = process;
  for (const warning of loadEnvFile(".env.local", env)) warn(warning);
  // Ours to set, and only for local sign-in. Firebase's SDK would follow the second in production too.
  delete env.AVATARIUM_LOCAL_SIGN_IN_URL;
  delete env.FIREBASE_AUTH_EMULATOR_HOST;
  // A line for each request would soon push the banner off a terminal.
  if (process.stdout.isTTY) env.LOG_LEVEL ||= "warn";
  const settings = parseConfig(env);
  for (const warning of settings.warnings) warn(warning);
  if (settings.databaseUrl) env.DATABASE_URL = withAbsolutePaths(settings.databaseUrl);
  return settings;
}

async function dispatch(verbs: Record<string, Verb>, launch: Launch): Promise<void> {
  const [name = "start", ...args] = process.argv.slice(2);
  if ([name, ...args].some((word) => ["help", "--help", "-h"].includes(word))) {
    for (const entry of Object.entries(verbs)) console.log(usageOf(...entry).padEnd(32), entry[1].summary);
    return;
  }
  if (name === "--version") return console.log(readFileSync(`${BUILD_FOLDER}/cli/version`, "utf8"));
  const verb = Object.hasOwn(verbs, name) ? verbs[name] : undefined;
  if (!verb) throw new Error(`"${name}" is not a command. Use one of ${Object.keys(verbs).join(", ")}.`);
  if (args.length !== (verb.takes?.length ?? 0)) throw new Error(`Usage: ${usageOf(name, verb)}`);

  await verb.run({ launch, settings: readSettings(), args });
}

/** Runs the verb that the command line names, stops all that it started, and exits. */
export async function runCli(verbs: Record<string, Verb>): Promise<never> {
  const launch = new Launch();
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => launch.stop());
  await dispatch(verbs, launch).then(
    () => launch.stop(),
    (error) => launch.stop(error),
  );
  if (launch.failure) console.error(`Error: ${redact(messageOf(launch.failure)).replace(/\s*\n\s*/g, " ")}`);
  await launch.cleanUp();
  process.exit(launch.failure ? 1 : 0);
}
