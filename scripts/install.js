import { join } from "node:path";
import { readIfPresent } from "./process-lock.js";
import { runQuietly } from "./run.js";

/**
 * @param {string} path
 * @returns {Record<string, { version?: string, optional?: boolean, devOptional?: boolean, peer?: boolean }>}
 */
function packagesIn(path) {
  return JSON.parse(readIfPresent(path) || "{}").packages ?? {};
}

/**
 * Installs a folder's dependencies, unless node_modules already matches its lock file.
 * @param {string} folder
 * @returns {void}
 */
export function installIfStale(folder) {
  // npm writes this last, so an install that was cut short has none.
  const installed = packagesIn(join(folder, "node_modules/.package-lock.json"));
  const isCurrent = Object.entries(packagesIn(join(folder, "package-lock.json"))).every(
    ([path, { version, optional, devOptional, peer }]) =>
      installed[path] ? installed[path].version === version : !path || optional || devOptional || peer,
  );
  if (isCurrent) return;
  console.error("Installing dependencies (a minute or two, once)...");
  // Nothing here needs an install script, and one of them would compile C++ for minutes.
  runQuietly("npm", ["ci", "--include=dev", "--ignore-scripts"], folder);
}
