import { crc32 } from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { unwrapPasted } from "@/lib/access/keys/paste";
import { readBearer } from "@/lib/auth/bearer";
import { redact } from "@/lib/base/redact";
import { findFormatFault, generateSecret, previewOf } from "@/lib/base/secret-format";

const ALPHABET = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";

test("a key ends in the CRC32 of all before it, in base 62", () => {
  for (let round = 0; round < 300; round++) {
    const key = generateSecret(round % 2 ? "live" : "test");
    expect(key).toMatch(/^av_(live|test)_[0-9A-Za-z]{37}$/);
    expect([...key.slice(-6)].reduce((sum, digit) => sum * 62 + ALPHABET.indexOf(digit), 0)).toBe(
      crc32(key.slice(0, -6)),
    );
    expect(findFormatFault(key)).toBeUndefined();
  }
});

test("any one wrong character fails the checksum", () => {
  const key = generateSecret("live");
  fc.assert(
    fc.property(fc.integer({ min: 8, max: 44 }), fc.constantFrom(...ALPHABET), (index, typo) => {
      fc.pre(key[index] !== typo);
      expect(findFormatFault(key.slice(0, index) + typo + key.slice(index + 1))).toBe("checksum");
    }),
  );
});

test("faults that show in the value are told apart", () => {
  const key = generateSecret("live");
  const values = [
    key.slice(0, -1),
    `${key}x`,
    `${key}"`,
    previewOf(key),
    "av_prod_x",
    key.replace("live", "test"),
  ];
  expect(values.map(findFormatFault)).toEqual([
    "cut_off",
    "too_long",
    "characters",
    "preview",
    "prefix",
    "checksum",
  ]);
});

test("a key is found inside whatever it was copied with", () => {
  const key = generateSecret("test");
  const before = fc.constantFrom(
    "",
    "Bearer ",
    "Authorization: bearer ",
    "export KEY=",
    "AVATARIUM_SECRET_KEY = ",
  );
  const space = fc.constantFrom("", " ", "\r\n", "\u00a0", "\u200b");
  fc.assert(
    fc.property(before, fc.constantFrom("", '"', "'", "“"), space, (prefix, quote, gap) => {
      expect(
        unwrapPasted(`${prefix}${quote}${key.slice(0, 20)}${gap}${key.slice(20)}${quote}${gap}`).secret,
      ).toBe(key);
    }),
  );
});

test("a hint is one of a few fixed sentences that are safe in a header", () => {
  const hints = new Set();
  fc.assert(
    fc.property(
      fc.constantFrom("", "Bearer ", 'bearer "'),
      fc.string({ unit: "binary" }),
      (scheme, value) => {
        const { hint = "" } = readBearer(scheme + value);
        hints.add(hint);
        expect(hint).toMatch(/^[ !#-[\]-~]*$/);
      },
    ),
  );
  expect(hints.size).toBeLessThan(9);
});

test("redacting leaves no key, token or password", () => {
  const key = generateSecret("ct");
  fc.assert(
    fc.property(
      fc.string(),
      fc.string(),
      (before, after) => !redact(before + key + after).includes(key.slice(6)),
    ),
  );
  expect(redact("postgres://me:hunter2@db/x and sk-1", ["sk-1"])).toBe(
    "postgres://me:[redacted]@db/x and [redacted]",
  );
});
