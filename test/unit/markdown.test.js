import fc from "fast-check";
import { createElement } from "react";
import { renderToStaticMarkup } from "react-dom/server";
import { expect, test } from "vitest";
import { Markdown } from "@/packages/react/src/internal";

const html = (text) =>
  renderToStaticMarkup(createElement(Markdown, { text }))
    .replace(/^<div[^>]*>|<\/div>$/g, "")
    .replace(/ (title|target|rel)="[^"]*"/g, "");

test.each([
  ["**Open.** *Now*", "<p><strong>Open.</strong> <em>Now</em></p>"],
  ["## Hours", "<p><strong>Hours</strong></p>"],
  ["3. a\n4. b", '<ol start="3"><li><p>a</p></li><li><p>b</p></li></ol>'],
  ["[map](https://a.example/x)", '<p><a href="https://a.example/x">map</a></p>'],
  ["[map][1]\n\n[1]: http://a.example", '<p><a href="http://a.example">map</a></p>'],
  ["Ask hi@a.example.", '<p>Ask <a href="mailto:hi@a.example">hi@a.example</a>.</p>'],
  ["![cat](https://a.example/c.png)", '<p><a href="https://a.example/c.png">cat</a></p>'],
  ["[x](javascript:alert(1)) [y](/keys) [z](//a.example) [w](data:text/html,a)", "<p>x y z w</p>"],
  ["<script>alert(1)</script>", "<p>&lt;script&gt;alert(1)&lt;/script&gt;</p>"],
  ["~5 to 10~, and 2 * 3 * 4", "<p>~5 to 10~, and 2 * 3 * 4</p>"],
  [
    "a|b\n-|-\n1|2",
    "<table><tbody><tr><td>a</td><td>b</td></tr><tr><td>1</td><td>2</td></tr></tbody></table>",
  ],
])("%j is shown as %s", (text, expected) => {
  expect(html(text)).toBe(expected);
});

test("a link opens apart from the chat, and tells its site nothing", () => {
  expect(renderToStaticMarkup(createElement(Markdown, { text: "https://a.example" }))).toContain(
    'target="_blank" rel="noopener noreferrer nofollow"',
  );
});

test("marks nested thousands deep still show their words", () => {
  expect(html(`${">".repeat(2000)} deep`)).toContain("deep");
});

test("no text gives an element that runs or fetches, or a link of another kind", () => {
  const parts = fc.constantFrom(
    ..."[ ] ( ) ! < > * ` : \\ & ; a [a]: ](  <img <a> src=x &#106; javascript: https:// mailto: www.a.b -".split(
      " ",
    ),
    " ",
    "\n",
  );
  fc.assert(
    fc.property(fc.array(parts, { maxLength: 30, size: "max" }), (text) => {
      for (const tag of html(text.join("")).match(/<[^/][^>]*>/g) ?? []) {
        expect(tag).toMatch(
          /^<((p|strong|em|code|pre|ul|li|blockquote|table|tbody|tr|td|[bh]r\/)|a href="(https?:\/\/|mailto:)[^"]*")>$/,
        );
      }
    }),
    { numRuns: 300 },
  );
});
