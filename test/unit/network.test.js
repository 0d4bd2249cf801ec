import fc from "fast-check";
import { expect, test } from "vitest";
import { isAddressAllowed, networkOf, normalizeAddress, normalizeIpRule } from "@/lib/base/network/addresses";
import { isOriginAllowed, normalizeOriginRule, OriginRules } from "@/lib/base/network/origins";
import { clientAddress } from "@/lib/http/client";

test("every spelling that proxies write is the same address", () => {
  fc.assert(
    fc.property(fc.ipV4(), fc.integer({ min: 1, max: 65535 }), (ip, port) => {
      for (const spelling of [
        ` ${ip} `,
        `${ip}:${port}`,
        `::ffff:${ip}`,
        `[::ffff:${ip}]:${port}`,
        `"${ip}"`,
      ]) {
        expect(normalizeAddress(spelling)).toBe(ip);
      }
    }),
  );
  for (const spelling of ["2001:DB8:0:0:0:0:0:1", "[2001:db8::1]", "[2001:db8::1]:443", "2001:db8::1%eth0"]) {
    expect(normalizeAddress(spelling)).toBe("2001:db8::1");
  }
});

test("nothing that a client writes changes its address", () => {
  fc.assert(
    fc.property(fc.oneof(fc.string(), fc.ipV4(), fc.ipV6()), (forged) => {
      expect(clientAddress("192.0.2.1", forged, 0)).toBe("192.0.2.1");
      expect(clientAddress("192.0.2.1", `${forged}, 198.51.100.7`, 1)).toBe("198.51.100.7");
      expect(clientAddress("192.0.2.1", `${forged},198.51.100.7,10.0.0.1`, 2)).toBe("198.51.100.7");
    }),
  );
  expect(clientAddress("192.0.2.1", "198.51.100.7", 2)).toBe("192.0.2.1");
});

test("IPv6 counts by /64", () => {
  expect(networkOf("2001:db8:1:2:aaaa::1")).toBe(networkOf("2001:db8:1:2:bbbb::2"));
  expect(networkOf("2001:db8:1:2::1")).not.toBe(networkOf("2001:db8:1:3::1"));
});

test("a rule that is accepted can be stored and matched, whatever was typed", () => {
  const typed = fc.oneof(
    fc.string(),
    fc.ipV4Extended(),
    fc.tuple(fc.oneof(fc.ipV4(), fc.ipV6()), fc.nat(140)).map((parts) => parts.join("/")),
  );
  fc.assert(
    fc.property(typed, (entry) => {
      const rule = normalizeIpRule(entry);
      if (!rule) return;
      expect(normalizeIpRule(rule)).toBe(rule);
      expect(isAddressAllowed(rule.split("/")[0], [rule])).toBe(true);
    }),
  );
});

test.each([
  ["10.1.2.3", "10.0.0.0/8", true],
  ["11.1.2.3", "10.0.0.0/8", false],
  ["2001:db8::5", "2001:db8::/32", true],
  ["2001:db8::5", "0.0.0.0/0", false],
  ["unknown", "0.0.0.0/0", false],
])("address %s under %s: %s", (address, rule, allowed) => {
  expect(isAddressAllowed(address, [rule])).toBe(allowed);
});

test.each([
  ["https://a.example.com", true],
  ["https://a.b.example.com", true],
  ["https://example.com", false],
  ["https://evilexample.com", false],
  ["https://a.example.com.evil.test", false],
  ["https://a.example.com:8443", false],
  ["http://a.example.com", false],
  ["https://*.example.com", false],
  ["null", false],
  [null, false],
])("origin %s under https://*.example.com: %s", (origin, allowed) => {
  expect(isOriginAllowed(origin, ["https://*.example.com"])).toBe(allowed);
});

test.each([
  "capacitor://localhost",
  "ionic://localhost:8100",
  "tauri://localhost",
  "chrome-extension://abcdefghijklmnopabcdefghijklmnop",
  "safari-web-extension://3F2504E0-4F89-11D3-9A0C-0305E82C3301",
])("the origin %s matches itself and nothing else", (origin) => {
  const rules = OriginRules.parse(`${origin}/`);
  const others = [
    `${origin}0`,
    origin.replace(/^[^:]+/, "https"),
    origin.replace(/^[^:]+/, "other"),
    "null",
    null,
  ];
  expect([origin, ...others].filter((one) => isOriginAllowed(one, rules))).toEqual([origin]);
});

test.each([
  "null",
  "file://",
  "file://localhost",
  "capacitor://",
  "capacitor://*",
  "capacitor://*.example.com",
  "capacitor://localhost/page",
  "javascript://x",
  "htps://example.com",
  "httpss://example.com",
])("%s is no origin to allow", (entry) => {
  expect(normalizeOriginRule(entry)).toBeUndefined();
});

test("origins are taken as people paste them", () => {
  expect(
    OriginRules.parse(
      "HTTPS://Example.COM/,\r\n https://example.com:443 http://localhost:3000;https://bücher.example",
    ),
  ).toEqual(["https://example.com", "http://localhost:3000", "https://xn--bcher-kva.example"]);
});

test("no accepted origin can add to a Content-Security-Policy", () => {
  fc.assert(
    fc.property(fc.oneof(fc.string(), fc.domain()), fc.string({ maxLength: 3 }), (host, tail) => {
      for (const scheme of ["https", "capacitor", `app${tail}`])
        expect(normalizeOriginRule(`${scheme}://${host}${tail}`) ?? "").not.toMatch(/[\s;,'"]/);
    }),
  );
});
