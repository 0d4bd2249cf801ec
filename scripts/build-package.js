// Builds the client package in the current folder: a bundle with no dependencies, its types and its licences.
import { readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { installIfStale } from "./install.js";
import { ROOT, runTool } from "./run.js";

installIfStale(ROOT);
const { build } = await import("esbuild");
const name = basename(process.cwd());
const dist = resolve("dist");
rmSync(dist, { recursive: true, force: true });

const { metafile } = await build({
  // A file for each component, so that a page with only the frame does not load the chat and its parser.
  entryPoints: ["src/index.ts", ...(name === "react" ? ["src/avatar.tsx", "src/embed.tsx"] : [])],
  splitting: true,
  outdir: dist,
  bundle: true,
  format: "esm",
  target: "es2022",
  external: ["react"],
  // The Markdown parser's build for browsers needs a document, which a page lacks while a server renders it.
  conditions: ["worker"],
  metafile: true,
  // So that a server component can import it. The bundler drops each file's own directive.
  banner: { js: name === "react" ? '"use client";' : "" },
  logLevel: "error",
});

/**
 * @param {string} folder A bundled library's.
 * @returns {string}
 */
function licenceOf(folder) {
  const { name, version } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const file = readdirSync(folder).find((each) => /^licen[cs]e/i.test(each));
  if (!file) throw new Error(`${name} has no licence file to ship with it.`);
  return `${name} ${version}\n\n${readFileSync(join(folder, file), "utf8").trim()}\n`;
}

const libraries = Object.values(metafile.outputs)
  .flatMap(({ inputs }) => Object.entries(inputs))
  .filter(([, { bytesInOutput }]) => bytesInOutput > 0)
  .flatMap(([path]) => /.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
writeFileSync(
  join(dist, "THIRD-PARTY-LICENSE"),
  ["This package includes these libraries.\n", ...[...new Set(libraries)].sort().map(licenceOf)].join(
    "\n---\n\n",
  ),
);

// The React package's types refer to the frame's, in the other package's folder.
runTool("typescript/bin/tsc", "--project", "packages", "--outDir", join(dist, "types"));
if (name === "js") rmSync(join(dist, "types/react"), { recursive: true });
