import { fork } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { databaseUrl } from "@/lib/base/config/config";
import { KEEP_ALIVE_MS } from "@/lib/http/hosts/node";
import { appRows, printBanner } from "../banner";
import { supervise } from "../child";
import { heapFlags } from "../heap-flags";
import { BUILD_FOLDER, progress } from "../launch";
import { migrate } from "../migrations";
import { probePort, urlOf } from "../ports";
import type { Verb, VerbContext } from "../run";
import type { ProvideServices } from "../services";

async function serve(
  context: VerbContext,
  provide: ProvideServices,
  command: string[],
  execArgv: string[] = [],
): Promise<void> {
  const { launch, settings } = context;
  const { dataFolder, ready } = await provide(context, { signIn: true, mayShare: false });
  await probePort(settings.port, settings.host);
  await migrate(databaseUrl());

  progress("Starting the app");
  const child = fork(join(BUILD_FOLDER, "cli/tethered.js"), command, {
    execArgv,
    stdio: ["ignore", "inherit", "inherit", "ipc"],
    env: {
      KEEP_ALIVE_TIMEOUT: String(KEEP_ALIVE_MS),
      ...process.env,
      PORT: String(settings.port),
      HOSTNAME: settings.host,
      NEXT_TELEMETRY_DISABLED: "1",
    },
  });
  async function probe(): Promise<void> {
    const url = urlOf(settings.host, settings.port);
    // The API answers before Next.js has started. This waits for it.
    await fetch(`${url}/robots.txt`, { signal: launch.signal });
    const { ok } = await fetch(`${url}/health`, { signal: launch.signal });
    if (!ok) throw new Error("The app started, but fails its health check.");
  }
  await supervise(launch, { name: "The app", child, stopSignal: "SIGTERM", probe });
  await ready;
  printBanner("Avatarium", context, { ...appRows(), "Data folder": dataFolder });
  await launch.stopped();
}

export function startVerb(provide: ProvideServices): Verb {
  return {
    summary: "Migrate, then serve the API and the dashboard (the default)",
    run: (context) =>
      serve(context, provide, [join(BUILD_FOLDER, "cli/app-server.js")], heapFlags(process.env.NODE_OPTIONS)),
  };
}

export function devVerb(provide: ProvideServices): Verb {
  return {
    summary: "The same with hot reload, in a checkout",
    async run(context) {
      const checkout = join(BUILD_FOLDER, "..");
      if (!existsSync(join(checkout, "next.config.js"))) throw new Error("dev works only in a checkout.");
      const next = join(checkout, "node_modules/next/dist/bin/next");
      await serve(context, provide, [next, "dev", checkout, "--hostname", context.settings.host]);
    },
  };
}
