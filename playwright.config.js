import { defineConfig } from "@playwright/test";
import { findChromium } from "./scripts/system-tools.js";

export default defineConfig({
  testDir: "e2e",
  globalSetup: "./e2e/support/setup.js",
  workers: 2,
  timeout: 90_000,
  expect: { timeout: 15_000 },
  reporter: "list",
  use: {
    permissions: ["clipboard-read", "clipboard-write"],
    launchOptions: {
      executablePath: findChromium(),
      args: [
        "--disable-quic",
        "--autoplay-policy=no-user-gesture-required",
        // Nothing leaves this machine. Intercepting requests to that end would turn off the browser's cache.
        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1",
      ],
    },
  },
});
