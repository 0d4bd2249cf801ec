const sentences = new Intl.Segmenter("en", { granularity: "sentence" });

/** The text in order, in units that each fit: sentences, else words, else characters. */
function* units(text: string, maxBytes: number): Generator<string> {
  const fits = (part: string): boolean => Buffer.byteLength(part) <= maxBytes;
  for (const { segment } of sentences.segment(text)) {
    for (const part of fits(segment) ? [segment] : segment.split(/(?<=\s)/))
      yield* fits(part) ? [part] : part;
  }
}

/** Cuts text into pieces of at most `maxBytes` of UTF-8, where a speaker would pause. Joined, they are the text. */
export function splitForSpeech(text: string, maxBytes: number): string[] {
  const pieces: string[] = [];
  let piece = "";
  for (const unit of units(text, maxBytes)) {
    if (Buffer.byteLength(piece) + Buffer.byteLength(unit) > maxBytes) {
      pieces.push(piece);
      piece = "";
    }
    piece += unit;
  }
  return piece ? [...pieces, piece] : pieces;
}
