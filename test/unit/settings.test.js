import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parseEnvFile } from "@/cli/env-file";
import { heapFlags } from "@/cli/heap-flags";
import { isAllowedToSignUp } from "@/lib/access/accounts/sign-up";
import { parseConfig, SETTING_NAMES } from "@/lib/base/config/config";
import { ConfigError } from "@/lib/base/config/setting";

const CLEAN = "PORT=4000\nREDIS_URL=redis://cache:6379\n";

test.each([
  ["CRLF", Buffer.from(CLEAN.replaceAll("\n", "\r\n"))],
  ["a byte-order mark", Buffer.from(`\uFEFF${CLEAN}`)],
  ["UTF-16, as PowerShell writes it", Buffer.from(`\uFEFF${CLEAN}`, "utf16le")],
  ["quotes", Buffer.from(`PORT="4000"\r\nREDIS_URL='redis://cache:6379'`)],
  ["curly quotes", Buffer.from("PORT=“4000”\nREDIS_URL=‘redis://cache:6379’")],
  [
    "export, spaces and comments",
    Buffer.from("export PORT = 4000 # mine\n\n  REDIS_URL=redis://cache:6379  "),
  ],
  ["a Windows-1252 comment", Buffer.from(`# café\n${CLEAN}`, "latin1")],
])(".env.local with %s", (_name, bytes) => {
  expect(parseEnvFile(bytes)).toEqual({ PORT: "4000", REDIS_URL: "redis://cache:6379" });
});

test("an accented value is read in Unicode, and refused in a code page, which could name another folder", () => {
  const line = "AVATARIUM_DATA_DIR=données";
  for (const bytes of [Buffer.from(line), Buffer.from(`\uFEFF${line}`, "utf16le")])
    expect(parseEnvFile(bytes)).toEqual({ AVATARIUM_DATA_DIR: "données" });
  expect(() => parseEnvFile(Buffer.from(line, "latin1"))).toThrow(/UTF-8.*AVATARIUM_DATA_DIR/);
});

test.each(["PORT 4000", "port=4000", "set PORT=4000", 'PORT="4000'])(
  "the line %s is named, not skipped",
  (line) => {
    expect(() => parseEnvFile(Buffer.from(line))).toThrow(/\.env\.local.*PORT/);
  },
);

test.each([
  [{ PORT: "eighty" }, /^PORT must be/],
  [{ TRUSTED_PROXY_HOPS: "-1" }, /^TRUSTED_PROXY_HOPS must be/],
  [
    { DATABASE_URL: "mysql://u:hunter2@db" },
    /^DATABASE_URL must be a URL that starts with postgresql:\/\/ or postgres:\/\/\.$/,
  ],
  [{ UPSTASH_REDIS_REST_URL: "https://x.example" }, /^UPSTASH_REDIS_REST_TOKEN must be set/],
  [{ FIREBASE_PROJECT_ID: "p", FIREBASE_API_KEY: "k" }, /^FIREBASE_AUTH_DOMAIN must be set/],
  [{ AI_BASE_URL: "http://localhost:11434/v1" }, /^AI_MODEL must be set/],
  [{ AI_PROVIDER: "groq" }, /^AI_PROVIDER is groq/],
])("%o is refused by name", (env, message) => {
  expect(() => parseConfig(env)).toThrow(message);
});

test("any value of any setting is accepted or gets a one-line error", () => {
  fc.assert(
    fc.property(fc.constantFrom(...SETTING_NAMES), fc.oneof(fc.string(), fc.webUrl()), (name, value) => {
      try {
        parseConfig({ [name]: value });
      } catch (error) {
        expect(error).toBeInstanceOf(ConfigError);
        expect(error.message).toMatch(new RegExp(`^.*${name}.*$`));
      }
    }),
    { numRuns: 1000 },
  );
});

test("the example file and the manual name every setting", () => {
  const forOperators = SETTING_NAMES.filter((name) => name !== "AVATARIUM_LOCAL_SIGN_IN_URL");
  for (const path of [".env.local.example", "docs/configuration.md"]) {
    const text = readFileSync(path, "utf8");
    expect(
      forOperators.filter((name) => !text.includes(name)),
      path,
    ).toEqual([]);
  }
  expect(parseEnvFile(readFileSync(".env.local.example"))).toEqual({});
});

test("the sign-up list admits its addresses and exact domains", () => {
  const { signupAllowlist } = parseConfig({
    SIGNUP_ALLOWLIST: "Ada@Example.org, @corp.example;team.example",
  });
  const emails = [
    "ada@example.org",
    "x@corp.example",
    "x@team.example",
    "bob@example.org",
    "x@evilcorp.example",
    null,
  ];
  expect(emails.map((email) => isAllowedToSignUp(email, signupAllowlist))).toEqual([
    true,
    true,
    true,
    false,
    false,
    false,
  ]);
});

test("a heap flag in NODE_OPTIONS takes the place of ours", () => {
  expect(heapFlags()).toContain("--max-semi-space-size=64");
  for (const options of ["--max-semi-space-size=16", "--enable-source-maps --max_semi_space_size=16"])
    expect(heapFlags(options)).toEqual(["--heap-growing-percent=60"]);
});
