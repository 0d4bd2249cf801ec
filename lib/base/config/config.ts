import { z } from "zod";
import { AI_PROVIDERS, type AiProvider } from "@/lib/base/providers";
import { singleton } from "@/lib/base/singleton";

/** A setting is wrong. The message is one line that names it. */
export class ConfigError extends Error {}

const text = z.string().optional();

function url(...schemes: string[]): z.ZodOptional<z.ZodString> {
  const starts = schemes.map((scheme) => `${scheme}://`);
  return z
    .string()
    .refine(
      (value) => URL.canParse(value) && starts.some((start) => value.toLowerCase().startsWith(start)),
      `must be a URL that starts with ${starts.join(" or ")}`,
    )
    .optional();
}

const httpUrl = url("https", "http").transform((value) => value?.replace(/\/+$/, ""));

function wholeNumber(min: number, max: number, fallback: number): z.ZodType<number> {
  return z
    .string()
    .refine(
      (value) => /^\d+$/.test(value) && Number(value) >= min && Number(value) <= max,
      `must be a whole number from ${min} to ${max}`,
    )
    .transform(Number)
    .default(fallback);
}

function oneOf<const Choice extends string>(choices: readonly Choice[]): z.ZodType<Choice> {
  return z
    .string()
    .toLowerCase()
    .pipe(z.enum(choices, `must be one of ${choices.join(", ")}`));
}

const ServiceAccount = z.object({ client_email: z.string(), private_key: z.string() });

const serviceAccount = z.string().transform((value, context) => {
  try {
    const json = value.startsWith("{") ? value : Buffer.from(value, "base64").toString();
    const account = ServiceAccount.parse(JSON.parse(json));
    return { clientEmail: account.client_email, privateKey: account.private_key };
  } catch {
    context.addIssue("must be the contents of a service account's JSON file, as is or in base64");
    return z.NEVER;
  }
});

const allowlist = z
  .string()
  .transform((value): string[] => value.toLowerCase().match(/[^\s,;]+/g) ?? [])
  .pipe(z.array(z.string().regex(/^([^@*]*@)?[^@*]+$/, "must list email addresses and domains")))
  .transform((entries) => entries.map((entry) => entry.replace(/^@/, "")));

const Settings = z.object({
  PORT: wholeNumber(1, 65535, 3000),
  HOST: z.string().default("127.0.0.1"),
  APP_URL: httpUrl,
  AVATARIUM_DATA_DIR: z.string().default(".avatarium"),
  TRUSTED_PROXY_HOPS: wholeNumber(0, 20, 0),
  SIGNUP_ALLOWLIST: allowlist.default([]),
  LOG_LEVEL: oneOf(["debug", "info", "warn", "error", "silent"]).default("info"),

  DATABASE_URL: url("postgresql", "postgres"),
  DATABASE_POOL_SIZE: wholeNumber(1, 200, 10),
  REDIS_URL: url("redis", "rediss"),
  UPSTASH_REDIS_REST_URL: httpUrl,
  UPSTASH_REDIS_REST_TOKEN: text,

  FIREBASE_PROJECT_ID: text,
  FIREBASE_API_KEY: text,
  FIREBASE_AUTH_DOMAIN: z
    .string()
    .regex(/^[a-z0-9.-]+(:\d+)?$/i, "must be a host name, such as my-project.firebaseapp.com")
    .optional(),
  FIREBASE_SERVICE_ACCOUNT: serviceAccount.optional(),
  // The launcher sets this for the app when it runs local sign-in.
  AVATARIUM_LOCAL_SIGN_IN_URL: httpUrl,

  AI_PROVIDER: oneOf(AI_PROVIDERS).optional(),
  AI_TIMEOUT_SECONDS: wholeNumber(1, 600, 20),
  GROQ_API_KEY: text,
  GROQ_MODEL: z.string().default("openai/gpt-oss-20b"),
  GROQ_BASE_URL: httpUrl,
  OPENAI_API_KEY: text,
  OPENAI_MODEL: z.string().default("gpt-4.1-mini"),
  OPENAI_BASE_URL: httpUrl,
  GEMINI_API_KEY: text,
  GOOGLE_GENERATIVE_AI_API_KEY: text,
  GEMINI_MODEL: z.string().default("gemini-flash-latest"),
  GEMINI_BASE_URL: httpUrl,
  ANTHROPIC_API_KEY: text,
  ANTHROPIC_MODEL: z.string().default("claude-haiku-4-5"),
  ANTHROPIC_BASE_URL: httpUrl,
  AI_BASE_URL: httpUrl,
  AI_MODEL: text,
  AI_API_KEY: text,

  GOOGLE_TTS_API_KEY: text,
  GOOGLE_TTS_BASE_URL: httpUrl,
  ELEVENLABS_API_KEY: text,
  ELEVENLABS_BASE_URL: httpUrl,

  QUOTA_FREE: wholeNumber(0, 2_000_000_000, 100),
  QUOTA_PRO: wholeNumber(0, 2_000_000_000, 50_000),
});

type Settings = z.output<typeof Settings>;
type Name = keyof Settings;

export const SETTING_NAMES = Object.keys(Settings.shape) as Name[];

/** Settings that only make sense together: any one of a group calls for all that it needs. */
const GROUPS: { needs: Name[]; optional?: Name[] }[] = [
  { needs: ["UPSTASH_REDIS_REST_URL", "UPSTASH_REDIS_REST_TOKEN"] },
  {
    needs: ["FIREBASE_PROJECT_ID", "FIREBASE_API_KEY", "FIREBASE_AUTH_DOMAIN"],
    optional: ["FIREBASE_SERVICE_ACCOUNT"],
  },
  { needs: ["AI_BASE_URL", "AI_MODEL"], optional: ["AI_API_KEY"] },
];

export const LOCAL_PROJECT_ID = "demo-avatarium";

export type LimitStoreSettings =
  { kind: "upstash"; url: string; token: string } | { kind: "redis"; url: string } | { kind: "memory" };

export interface FirebaseSettings {
  projectId: string;
  apiKey: string;
  authDomain: string;
  serviceAccount?: { clientEmail: string; privateKey: string };
  /** Set when sign-in is local: where the signing front listens. */
  localUrl?: string;
}

export interface ModelSettings {
  model: string;
  apiKey?: string;
  baseUrl?: string;
}

export interface SpeechSettings {
  apiKey: string;
  baseUrl?: string;
}

export interface Config {
  port: number;
  host: string;
  appUrl?: string;
  dataDir: string;
  trustedProxyHops: number;
  signupAllowlist: string[];
  logLevel: string;
  databaseUrl?: string;
  databasePoolSize: number;
  limitStore: LimitStoreSettings;
  firebase?: FirebaseSettings;
  models: Partial<Record<AiProvider, ModelSettings>>;
  defaultAiProvider?: AiProvider;
  providerTimeoutMs: number;
  speech: { google?: SpeechSettings; elevenlabs?: SpeechSettings };
  quota: { free: number; pro: number };
  /** Values to blot out of anything logged. */
  secrets: string[];
}

type Environment = Record<string, string | undefined>;

function readSettings(env: Environment): Settings {
  const given = SETTING_NAMES.map((name) => [name, env[name]?.trim() || undefined]);
  const { data: settings, error } = Settings.safeParse(Object.fromEntries(given));
  if (error) {
    throw new ConfigError(
      error.issues.map(({ path, message }) => `${String(path[0])} ${message}.`).join(" "),
    );
  }
  for (const { needs, optional = [] } of GROUPS) {
    const present = [...needs, ...optional].find((name) => settings[name]);
    const missing = needs.filter((name) => !settings[name]);
    if (present && missing.length > 0) {
      throw new ConfigError(`${missing.join(" and ")} must be set too, since ${present} is.`);
    }
  }
  return settings;
}

function chooseLimitStore(settings: Settings): LimitStoreSettings {
  const { UPSTASH_REDIS_REST_URL: url, UPSTASH_REDIS_REST_TOKEN: token, REDIS_URL } = settings;
  if (url && token) return { kind: "upstash", url, token };
  return REDIS_URL ? { kind: "redis", url: REDIS_URL } : { kind: "memory" };
}

function chooseFirebase(settings: Settings): FirebaseSettings | undefined {
  const {
    FIREBASE_PROJECT_ID: projectId,
    FIREBASE_API_KEY: apiKey,
    FIREBASE_AUTH_DOMAIN: authDomain,
  } = settings;
  if (projectId && apiKey && authDomain) {
    return { projectId, apiKey, authDomain, serviceAccount: settings.FIREBASE_SERVICE_ACCOUNT };
  }
  const localUrl = settings.AVATARIUM_LOCAL_SIGN_IN_URL;
  return localUrl
    ? { projectId: LOCAL_PROJECT_ID, apiKey: "local", authDomain: "localhost", localUrl }
    : undefined;
}

function chooseModels(s: Settings): Config["models"] {
  const hosted = (apiKey: string | undefined, model: string, baseUrl?: string): ModelSettings | undefined =>
    apiKey ? { apiKey, model, baseUrl } : undefined;
  return {
    groq: hosted(s.GROQ_API_KEY, s.GROQ_MODEL, s.GROQ_BASE_URL),
    openai: hosted(s.OPENAI_API_KEY, s.OPENAI_MODEL, s.OPENAI_BASE_URL),
    gemini: hosted(s.GEMINI_API_KEY ?? s.GOOGLE_GENERATIVE_AI_API_KEY, s.GEMINI_MODEL, s.GEMINI_BASE_URL),
    anthropic: hosted(s.ANTHROPIC_API_KEY, s.ANTHROPIC_MODEL, s.ANTHROPIC_BASE_URL),
    custom: s.AI_MODEL ? { apiKey: s.AI_API_KEY, model: s.AI_MODEL, baseUrl: s.AI_BASE_URL } : undefined,
  };
}

export function parseConfig(env: Environment): Config {
  const settings = readSettings(env);
  const models = chooseModels(settings);
  if (settings.AI_PROVIDER && !models[settings.AI_PROVIDER]) {
    throw new ConfigError(`AI_PROVIDER is ${settings.AI_PROVIDER}, but that provider has no key or URL set.`);
  }
  const speech = (apiKey?: string, baseUrl?: string): SpeechSettings | undefined =>
    apiKey ? { apiKey, baseUrl } : undefined;
  return {
    port: settings.PORT,
    host: settings.HOST,
    appUrl: settings.APP_URL && new URL(settings.APP_URL).origin,
    dataDir: settings.AVATARIUM_DATA_DIR,
    trustedProxyHops: settings.TRUSTED_PROXY_HOPS,
    signupAllowlist: settings.SIGNUP_ALLOWLIST,
    logLevel: settings.LOG_LEVEL,
    databaseUrl: settings.DATABASE_URL,
    databasePoolSize: settings.DATABASE_POOL_SIZE,
    limitStore: chooseLimitStore(settings),
    firebase: chooseFirebase(settings),
    models,
    // A server the operator named outranks a key that may just be lying in the environment.
    defaultAiProvider:
      settings.AI_PROVIDER ?? (models.custom ? "custom" : AI_PROVIDERS.find((name) => models[name])),
    providerTimeoutMs: settings.AI_TIMEOUT_SECONDS * 1000,
    speech: {
      google: speech(settings.GOOGLE_TTS_API_KEY, settings.GOOGLE_TTS_BASE_URL),
      elevenlabs: speech(settings.ELEVENLABS_API_KEY, settings.ELEVENLABS_BASE_URL),
    },
    quota: { free: settings.QUOTA_FREE, pro: settings.QUOTA_PRO },
    secrets: SETTING_NAMES.filter((name) => /_(KEY|TOKEN)$/.test(name) && settings[name]).map((name) =>
      String(settings[name]),
    ),
  };
}

/** Read on first use, never at build time: one build serves every deployment. */
export const config = singleton("config", () => parseConfig(process.env));

export function databaseUrl(): string {
  const { databaseUrl } = config();
  if (!databaseUrl) throw new ConfigError("DATABASE_URL must be set.");
  return databaseUrl;
}

export function firebaseSettings(): FirebaseSettings {
  const { firebase } = config();
  if (!firebase) {
    throw new ConfigError("FIREBASE_PROJECT_ID, FIREBASE_API_KEY and FIREBASE_AUTH_DOMAIN must be set.");
  }
  return firebase;
}
