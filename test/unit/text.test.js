import fc from "fast-check";
import { expect, test } from "vitest";
import { parseJson } from "@/lib/http/input";
import { hashPassword, verifyPassword } from "@/lib/talk/avatars/password";
import { toSpeakable } from "@/lib/talk/speech/local";
import { splitForSpeech } from "@/lib/talk/speech/split";

test("JSON reads the same in every encoding that it comes in", () => {
  fc.assert(
    fc.property(fc.json({ stringUnit: "grapheme" }), (json) => {
      for (const bytes of [
        Buffer.from(json),
        Buffer.from(`\uFEFF${json}\r\n`),
        Buffer.from(`\uFEFF${json}`, "utf16le"),
      ]) {
        expect(parseJson(bytes, null)).toEqual(JSON.parse(json));
      }
    }),
  );
});

test("any bytes are JSON or a BAD_REQUEST", () => {
  fc.assert(
    fc.property(fc.uint8Array(), fc.string(), (bytes, charset) => {
      try {
        parseJson(bytes, `application/json; charset=${charset}`);
      } catch (error) {
        expect(error.code).toBe("BAD_REQUEST");
      }
    }),
  );
});

test("text split for speech fits the limit and loses nothing", () => {
  fc.assert(
    fc.property(
      fc.string({ unit: "grapheme", maxLength: 300, size: "max" }),
      fc.integer({ min: 4, max: 200 }),
      (text, maxBytes) => {
        const pieces = splitForSpeech(text, maxBytes);
        expect(pieces.join("")).toBe(text);
        expect(
          pieces.filter((piece) => Buffer.byteLength(piece) > maxBytes || !piece.isWellFormed()),
        ).toEqual([]);
      },
    ),
  );
});

test("the local engine is given only printable ASCII", () => {
  fc.assert(fc.property(fc.string({ unit: "binary" }), (text) => /^[ -~]*$/.test(toSpeakable(text) ?? "")));
  expect(toSpeakable("Привет 👋")).toBe("Privet");
});

test("a password's hash is salted, and takes either way of typing an accent", async () => {
  const [first, second] = await Promise.all([hashPassword("café"), hashPassword("café")]);
  expect(first).not.toBe(second);
  expect([await verifyPassword("cafe\u0301", first), await verifyPassword("cafe", first)]).toEqual([
    true,
    false,
  ]);
});
