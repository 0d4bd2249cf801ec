import { createServer } from "node:http";
import { GET as verify } from "@/app/api/v1/auth/verify/route";
import { GET as health } from "@/app/api/v1/health/route";
import { startJobs, stopJobs } from "@/lib/background/jobs";
import { databaseUrl } from "@/lib/base/config/config";
import { KEEP_ALIVE_MS, serveOnNode } from "@/lib/http/hosts/node";
import { printBanner } from "../banner";
import { migrate } from "../migrations";
import { listen } from "../ports";
import { PROBES } from "../probes";
import type { Verb } from "../run";
import type { ProvideServices } from "../services";

export function gatewayVerb(provide: ProvideServices): Verb {
  return {
    summary: "Serve only forward auth and the health routes, without Next.js",
    async run(context) {
      const { launch, settings } = context;
      const { dataFolder, ready } = await provide(context, { signIn: true, mayShare: true });
      await migrate(databaseUrl());
      await ready;

      const server = createServer({ keepAliveTimeout: KEEP_ALIVE_MS });
      const close = serveOnNode(server, [verify.resource, health.resource, ...PROBES]);
      await listen(server, settings.port, settings.host);
      startJobs();
      launch.defer(() => Promise.all([close(), stopJobs()]));
      printBanner("The Avatarium gateway", context, { "Data folder": dataFolder });
      await launch.stopped();
    },
  };
}
