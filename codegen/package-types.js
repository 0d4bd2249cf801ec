import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { installIfStale } from "../scripts/install.js";
import { ROOT } from "../scripts/run.js";

export const PACKAGE_TYPES = join(ROOT, "packages/js/src/api.generated.ts");

const NOTICE = "// Generated from the API's route declarations by `npm run generate`. Do not edit.\n\n";

/**
 * The source of the JavaScript package's types: each model, and each operation's query.
 * @param {import("@/lib/http/openapi/types").OpenApiDocument} document
 * @returns {Promise<string>}
 */
export async function packageTypes({ openapi, info, paths, components }) {
  installIfStale(import.meta.dirname);
  const { default: generate, astToString } = await import("openapi-typescript");

  const queries = Object.values(paths)
    .flatMap(Object.values)
    .map(({ operationId, parameters }) => [operationId, parameters.filter((each) => each.in === "query")])
    .filter(([, parameters]) => parameters.length > 0)
    .map(([operationId, parameters]) => [`${operationId}Query`, objectOf(parameters)]);
  // Without paths, whose headers and failures would make the package's types ten times as long.
  const models = {
    openapi,
    info,
    components: { schemas: { ...components.schemas, ...Object.fromEntries(queries) } },
  };
  const declarations = await generate(models, { defaultNonNullable: false, silent: true });
  const source = astToString(declarations.filter(({ name }) => name?.text === "components"));

  const alias = '\nexport type Schemas = components["schemas"];\n';
  const biome = [
    join(ROOT, "node_modules/@biomejs/biome/bin/biome"),
    "format",
    `--stdin-file-path=${PACKAGE_TYPES}`,
  ];
  return execFileSync(process.execPath, biome, {
    cwd: ROOT,
    input: NOTICE + source + alias,
    encoding: "utf8",
  });
}

/**
 * @param {import("@/lib/http/openapi/types").Parameter[]} parameters
 * @returns {object}
 */
function objectOf(parameters) {
  return {
    type: "object",
    properties: Object.fromEntries(
      parameters.map(({ name, description, schema }) => [name, { ...schema, description }]),
    ),
    required: parameters.filter(({ required }) => required).map(({ name }) => name),
  };
}
