import fc from "fast-check";
import { expect, test } from "vitest";
import { coverage, similarity, terms } from "../../src/text/terms.js";

test("case, endings, accents, width and stop words make no difference", () => {
  expect(terms("The Cafés are running ｆａｓｔ")).toEqual(terms("cafe runs fast"));
});

test("an identifier is found whole and by its parts", () => {
  expect(terms("max_wal_size")).toEqual(expect.arrayContaining(["max_wal_s", ...terms("wal size")]));
  expect(terms("headersTimeout")).toEqual(expect.arrayContaining(terms("header timeouts")));
});

test("acronyms and decimal numbers are terms", () => {
  expect(terms("who told the WHO 3.5")).toEqual(["told", "who", "3.5"]);
});

test("Chinese and Japanese words are found within a sentence", () => {
  expect(terms("如何安装软件包")).toEqual(expect.arrayContaining(terms("软件包")));
  expect(terms("aptでパッケージを管理する")).toEqual(expect.arrayContaining(terms("apt パッケージ 管理")));
});

test("Thai is split into its words", () => {
  expect(terms("โรงเรียนเปิดเวลา 8")).toEqual(["โรงเรียน", "เปิด", "เวลา", "8"]);
});

test("coverage and similarity are shares", () => {
  expect(coverage(["a", "a", "b"], new Set(["a"]))).toBe(0.5);
  expect(coverage([], new Set(["a"]))).toBe(0);
  expect(similarity(new Set("ab"), new Set("bc"))).toBeCloseTo(1 / 3);
});

test("no term is empty or holds a space or quote, and a second reading gives the same", () => {
  const property = fc.property(fc.string({ unit: "binary" }), (text) => {
    const found = terms(text);
    for (const term of found) expect(term).toMatch(/^[^\s"]+$/);
    expect(terms(text)).toEqual(found);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
