import fc from "fast-check";
import { expect, test } from "vitest";
import { createRouter } from "@/lib/http/hosts/router";

const paths = ["/health", "/v1/keys/{id}", "/v1/keys/check", "/v1/keys/{id}/usage"];
const match = createRouter(paths.map((path) => ({ path, routes: {} })));

test.each([
  ["/health?x=1", "/health", {}],
  ["/api/v1/keys/check", "/v1/keys/check", {}],
  ["//V1//keys/check/?a=/b", "/v1/keys/check", {}],
  ["/v1/keys/key%5F1/usage", "/v1/keys/{id}/usage", { id: "key_1" }],
  ["/v1/keys/%E0", "/v1/keys/{id}", { id: "%E0" }],
  ["/v1/x/../keys/a", "/v1/keys/{id}", { id: "a" }],
  ["http://example.com/v1/keys/check", "/v1/keys/check", {}],
  ["/health/", "/health", {}],
  ["/v1/keys/a/b", "/v1", {}],
  ["/v1", "/v1", {}],
])("%s is %s", (url, path, params) => {
  expect(match(url)).toEqual({ resource: { path, routes: {} }, params });
});

test.each(["/", "/v1x", "/a/v1/keys", "/docs?/v1/keys"])("%s is a page", (url) => {
  expect(match(url)).toBeUndefined();
});

test("whatever follows /v1/ is the API's to answer, unless it climbs out", () => {
  const piece = fc.oneof(fc.constantFrom("/", "\\", "..", "%", "%2e", "?", "#", "keys"), fc.string());
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      const url = `/v1/${pieces.join("")}`;
      return match(url) !== undefined || /(\.|%2e){2}/i.test(url);
    }),
  );
});
