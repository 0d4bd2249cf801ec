import { databaseUrl, firebaseSettings } from "@/lib/base/config/config";
import { runCli } from "../run";
import { serverVerbs } from "../verbs/index";

// The container image's entry. It imports nothing from local/, so a missing setting is an error.
await runCli(
  serverVerbs(async (_context, needs) => {
    databaseUrl();
    if (needs.signIn) firebaseSettings();
    return {};
  }),
);
