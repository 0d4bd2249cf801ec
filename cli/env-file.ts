import { isUtf8 } from "node:buffer";
import { existsSync, readFileSync } from "node:fs";
import { parse } from "dotenv";
import { SETTING_NAMES } from "@/lib/base/config/config";
import { decodeText, utf16Charset } from "@/lib/base/decode";

/** What a word processor or a web page adds to text that is copied from it. */
function plainText(text: string): string {
  return text
    .replace(/[\u200B-\u200D\u2060\uFEFF]/g, "")
    .replace(/\r\n?/g, "\n")
    .replace(/^([^=\n]+=\s*)[“”‘’](.*)[“”‘’]/gm, "$1'$2'");
}

export function parseEnvFile(bytes: Uint8Array): Record<string, string> {
  // Older Windows editors save in a code page. A guess at which one does no harm in a comment.
  const text = plainText(decodeText(bytes, "windows-1252"));
  const isGuessed = !isUtf8(bytes) && !utf16Charset(bytes);
  const values = parse(text);
  // dotenv skips a line that it cannot read, which would silently leave a service on its default.
  for (const name of SETTING_NAMES) {
    const written = new RegExp(`^[ \\t]*(?:(?:export|set)\\s+|\\$env:|")?(${name})\\b`, "im").exec(text)?.[1];
    if (written && !(name in values)) throw new Error(`In .env.local, write ${written} as ${name}=value.`);
    if (/^["']/.test(values[name] ?? ""))
      throw new Error(`In .env.local, the quotes of ${name} do not match.`);
    if (isGuessed && /[^\t -~]/.test(values[name] ?? ""))
      throw new Error(`Save .env.local as UTF-8, so that the letters of ${name} can be read.`);
  }
  return values;
}

/** The environment wins over the file. */
export function loadEnvFile(path: string, env: Record<string, string | undefined>): void {
  if (!existsSync(path)) return;
  for (const [name, value] of Object.entries(parseEnvFile(readFileSync(path)))) env[name] ||= value;
}
