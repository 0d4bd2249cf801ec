import { connection } from "next/server";
import { config, firebaseSettings } from "@/lib/base/config/config";
import type { GateSettings } from "./gate";

/** On the server: what a browser needs in order to sign in. */
export async function gateSettings(): Promise<GateSettings> {
  await connection();
  // By name, so that the service account stays on the server.
  const { projectId, apiKey, authDomain, localUrl } = firebaseSettings();
  return { firebase: { projectId, apiKey, authDomain, localUrl }, appUrl: config().appUrl };
}
