// Lays out what the container image runs: Next's standalone output and a launcher with no local services.

import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { prepareCheckout } from "./checkout.js";
import { ROOT } from "./run.js";
import { bundleCli, copyStandalone, TARGETS } from "./targets.js";

const folder = resolve(process.argv[2] ?? "dist/image");
await prepareCheckout(["cli", "app"]);
if (!existsSync(join(ROOT, ".next/standalone"))) TARGETS.app.build();
copyStandalone(join(folder, "app"), { dependencies: true });
await bundleCli("cli/entries/image.ts", folder);
