import { fileURLToPath } from "node:url";
import { defineConfig } from "vitest/config";

const fromRoot = (path) => fileURLToPath(new URL(path, import.meta.url));
const project = (name, test) => ({
  extends: true,
  test: { name, include: [`test/${name}/*.test.js`], ...test },
});

export default defineConfig({
  resolve: { alias: { "@/": fromRoot("./"), "@avatarium/js": fromRoot("./packages/js/src/index.ts") } },
  test: {
    env: { LOG_LEVEL: "silent" },
    setupFiles: ["test/support/seed.js"],
    // One more than the two cores that it must pass on, since the fault tests mostly wait.
    maxWorkers: 3,
    testTimeout: 60_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 15_000, interval: 100 } },
    projects: [
      project("unit"),
      project("api", { globalSetup: "test/support/shared-server.js" }),
      // The same routes through Next's own handlers, which serve them on Vercel and in development.
      project("next", {
        globalSetup: "test/support/shared-server.js",
        include: ["wire", "conversations", "providers", "isolation"].map(
          (name) => `test/api/${name}.test.js`,
        ),
      }),
      project("system", { testTimeout: 180_000 }),
      project("install", { testTimeout: 600_000 }),
    ],
  },
});
