const FLAGS = {
  // Room for a request's garbage to die young, which raises throughput.
  "--max-semi-space-size": 32,
  // On a large machine V8 lets the heap quadruple between collections. This is no cap, so it cannot run out.
  "--heap-growing-percent": 60,
};

/**
 * V8's flags for the app, less those that the operator has set.
 * @param {string} [nodeOptions]
 * @returns {string[]}
 */
export function heapFlags(nodeOptions = "") {
  return Object.entries(FLAGS)
    .filter(([name]) => !nodeOptions.replaceAll("_", "-").includes(name))
    .map(([name, value]) => `${name}=${value}`);
}
