import { once } from "node:events";
import { databaseUrl } from "@/lib/base/config/config";
import { log } from "@/lib/base/telemetry/log";
import { drainOnShutdown } from "@/lib/http/hosts/draining";
import { createGateway } from "@/lib/http/hosts/gateway";
import { redis } from "@/lib/records/limits/meter";
import { recorder } from "@/lib/records/usage/recorder";
import { printBanner } from "../banner";
import { migrate } from "../migrations";
import { listen } from "../ports";
import type { Verb } from "../run";
import type { ProvideServices } from "../services";

export function gatewayVerb(provide: ProvideServices): Verb {
  return {
    summary: "Serve only forward auth and the health routes, without Next.js",
    async run(context) {
      const { launch, settings } = context;
      const { dataFolder, ready } = await provide(context, { signIn: true, mayShare: true });
      await migrate(databaseUrl());
      // Connects now, so that the first requests are not counted in process.
      redis();
      await ready;

      const server = createGateway();
      drainOnShutdown();
      await listen(server, settings.port, settings.host);
      launch.defer(async () => {
        await once(server.close(), "close");
        await recorder().flush();
        log().flush();
      });
      printBanner("The Avatarium gateway", context, { "Data folder": dataFolder });
      await launch.stopped();
    },
  };
}
