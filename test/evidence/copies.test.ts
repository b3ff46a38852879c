import fc from "fast-check";
import { expect, test } from "vitest";
import { fingerprint, isCopy } from "../../src/evidence/copies.js";

const prose = (seed: number, words: number) =>
  fc
    .sample(fc.nat(5000), { seed, numRuns: words, unbiased: true })
    .map((n) => `w${n}`)
    .join(" ");
const copies = (a: string, b: string) => isCopy(fingerprint(a), fingerprint(b));

test("an article under another header and footer, lightly edited, is a copy", () => {
  const article = prose(1, 900);
  expect(
    copies(
      `${prose(2, 20)}\n${article}`,
      `${article.replace(/w1\d\d /g, (word, at) => (at % 3 ? word : "x "))}\n${prose(3, 60)}`,
    ),
  ).toBe(true);
});

test("a short page is a copy whatever its markup and links", () => {
  expect(copies("Tides are **long** [waves](https://a.example).", "Tides are long [waves](https://b.example).")).toBe(
    true,
  );
});

test("short pages on one template are not copies", () => {
  const page = (lake: string, depth: number) => `${prose(1, 60)} Lake ${lake} is ${depth} m deep. ${prose(2, 60)}`;
  expect(copies(page("Orva", 80), page("Pell", 35))).toBe(false);
  expect(copies(page("Orva", 80), page("Orva", 95))).toBe(false);
});

test("different texts, an excerpt and its whole, and empty pages are not copies", () => {
  expect(copies(prose(1, 900), prose(2, 900))).toBe(false);
  expect(copies(prose(1, 200), prose(1, 2000))).toBe(false);
  expect(copies("", "")).toBe(false);
});

test("a fingerprint stays small", () => {
  expect(JSON.stringify(fingerprint(prose(1, 20_000))).length).toBeLessThan(1200);
});
