import { CLIENT_TOKEN_PREFIX } from "@/lib/base/secret-format";

export type Bearer =
  | { type: "apiKey" | "clientToken" | "jwt"; value: string }
  | { type: "absent" }
  | { type: "unusable"; hint: string };

const JWT_SHAPE = /^[\w-]+\.[\w-]+\.[\w-]*$/;

function hintFor(value: string): string {
  if (value === "") return "Nothing follows the word Bearer. Is the variable that holds the key set?";
  if (/^(undefined|null|None)$/.test(value)) {
    return "The credential is the word undefined, null or None. Is the variable that holds the key set?";
  }
  // Node reads header bytes as Latin-1, where a curly quote starts with these two.
  if (/^(["'`<]|\u00e2\u0080)/.test(value))
    return "The credential has quotes or brackets around it. Remove them.";
  if (/^bearer\s/i.test(value)) return "The word Bearer appears twice.";
  if (value.startsWith("$")) return "The credential is the name of a variable that was not expanded.";
  return "The credential is neither an API key (av_...) nor a JWT.";
}

export function readBearer(header: string | null): Bearer {
  const text = header?.trim();
  if (!text) return { type: "absent" };
  if (!/^bearer(\s|$)/i.test(text)) {
    return {
      type: "unusable",
      hint: "The Authorization header must start with the word Bearer and a space.",
    };
  }
  const value = text.slice("bearer".length).trim();
  if (value.startsWith(CLIENT_TOKEN_PREFIX)) return { type: "clientToken", value };
  if (value.startsWith("av_")) return { type: "apiKey", value };
  return JWT_SHAPE.test(value) ? { type: "jwt", value } : { type: "unusable", hint: hintFor(value) };
}
