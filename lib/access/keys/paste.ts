export interface Finding {
  code: string;
  message: string;
}

const WRAPPERS: (Finding & { pattern: RegExp })[] = [
  {
    code: "prefixed",
    pattern: /^\s*(?:(?:authorization:\s*)?bearer\s+|(?:export\s+)?\w+\s*=)/i,
    message: "Something stands before the key, such as Bearer or a variable's name. The key starts at av_.",
  },
  {
    code: "whitespace",
    pattern: /[\s\u200B-\u200D\u2060]+/g,
    message: "There are spaces, line breaks or invisible characters in or around the key. Remove them.",
  },
  {
    code: "quotes",
    pattern: /^["'`“”‘’<]+|["'`“”‘’>]+[,;]?$/g,
    message: "There are quotes around the key. Make sure that they are not sent with it.",
  },
];

/** A pasted secret without what tends to be copied along with one, and what that was. */
export function unwrapPasted(pasted: string): { secret: string; findings: Finding[] } {
  const findings: Finding[] = [];
  let secret = pasted;
  for (const { code, pattern, message } of WRAPPERS) {
    const stripped = secret.replace(pattern, "");
    if (stripped !== secret) findings.push({ code, message });
    secret = stripped;
  }
  return { secret, findings };
}
