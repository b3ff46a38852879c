import fc from "fast-check";
import { expect, test } from "vitest";
import { plainText } from "../../src/text/inline.js";

test.each([
  ["See [the **tide** table](https://a.org/x_(y)) ![chart](c.png)now", "See the tide table now"],
  ["***Very*** _high_, ~~low~~", "Very high, low"],
  ["max_wal_size is 2 * 3 * 4", "max_wal_size is 2 * 3 * 4"],
  ["Use `a[0](*b*)` here", "Use `a[0](*b*)` here"],
  [String.raw`\*not\* \[a\](link)`, "*not* [a](link)"],
  ["Cited [1][2], [named][ref]", "Cited [1][2], named"],
  ["10<sup>&minus;6</sup> g of CO<sub>2</sub> on the 1<sup>st</sup>", "10^−6 g of CO2 on the 1st"],
  ["a<br>b <b>&amp;</b> List<String> <https://a.org>", "a b & List<String> https://a.org"],
])("%s reads as %s", (markdown, text) => {
  expect(plainText(markdown)).toBe(text);
});

test("text with every sign escaped reads as itself", () => {
  const property = fc.property(fc.string(), (text) => {
    expect(plainText(text.replace(/[^\w\s]|_/g, "\\$&"))).toBe(text.replace(/\s+/g, " ").trim());
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
