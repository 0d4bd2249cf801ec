/** The kind of UTF-16 that a byte-order mark names, if there is one. */
export function utf16Charset([first, second]: Uint8Array): string | undefined {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : undefined;
}

/**
 * Bytes to text, going by a byte-order mark, then UTF-8, then the charset the sender declared.
 * Throws when none fits, since a guess would store the wrong letters.
 */
export function decodeText(bytes: Uint8Array, declaredCharset?: string): string {
  const decode = (charset: string): string => new TextDecoder(charset, { fatal: true }).decode(bytes);
  const marked = utf16Charset(bytes);
  if (marked) return decode(marked);
  try {
    return decode("utf-8");
  } catch (error) {
    if (!declaredCharset) throw error;
    return decode(declaredCharset);
  }
}
