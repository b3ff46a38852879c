import fc from "fast-check";
import { expect, test } from "vitest";
import { fitQuery } from "../../../src/tools/search/fit-query.js";
import { languagesOf } from "../../../src/tools/search/query-language.js";

const fit = (text, rules = {}, lists = {}) =>
  fitQuery({ text, limit: 10, allowDomain: [], blockDomain: [], ...lists }, rules);

test("a query that fits is sent as written, and an empty one is not sent", () => {
  expect(fit(' "spring tide"\n-neap C++? ')).toEqual(['"spring tide" -neap C++?']);
  expect(fit(" \n")).toEqual([]);
});

test("keywords keep names, codes and versions whole", () => {
  const [wording] = fit("Why does Node.js 20.1 throw ERR_REQUIRE_ESM in C++ addons?", {
    needsEveryWord: true,
    maxWords: 4,
  });
  expect(wording).toBe("Node.js 20.1 ERR_REQUIRE_ESM C++");
  expect(fit("To be or not to be", { needsEveryWord: true })[0]).toBe("To be or not to be");
});

test("text without spaces is cut between words", () => {
  const [wording] = fit(`${"海水每天都在运动。".repeat(80)}潮汐的原因是什么？`);
  expect(wording).toContain("潮汐");
  expect(wording).toContain("原因");
});

test("domains become operators only when all the allowed ones can be named", () => {
  const rules = { siteOperators: "allow-and-block" };
  expect(fit("tides", rules, { allowDomain: ["a.org", "b.org"] })).toEqual(["tides site:a.org OR site:b.org"]);
  expect(fit("tides", rules, { blockDomain: ["a.org"] })).toEqual(["tides -site:a.org"]);
  expect(fit("tides", rules, { allowDomain: [..."abcdef"].map((name) => `${name}.org`) })).toEqual(["tides"]);
});

test("any text fits the limits, operators included", () => {
  const text = fc.oneof(fc.string({ unit: "binary", size: "large" }), fc.lorem({ maxCount: 300, mode: "sentences" }));
  const property = fc.property(text, fc.integer({ min: 20, max: 400 }), (query, maxCharacters) => {
    const rules = { maxCharacters, maxWords: 12, siteOperators: "allow" };
    for (const wording of fit(query, rules, { allowDomain: ["a.org", "b.org"] })) {
      expect(wording.length).toBeLessThanOrEqual(maxCharacters);
      expect(wording.split(" ").length).toBeLessThanOrEqual(12);
      expect(wording.isWellFormed()).toBe(true);
    }
  });
  fc.assert(property, { seed: 1 });
  expect(fit("x".repeat(5000))).toEqual(["x".repeat(400)]);
});

test.each([
  ["tides", "pt_br", "pt-BR"],
  ["tides", "Vietnamese", "vi"],
  ["tides", "Deutsch", "de"],
  ["tides", "Simplified Chinese", "zh"],
  ["tides", "evil.example/", undefined],
  ["what causes the tides", "de", "en"],
  ["Gezeiten Ursache", undefined, "de"],
  ["tidal forces Moon", undefined, undefined],
])("for a German question, the query %j with the language %j is searched in %s", (query, given, expected) => {
  expect(languagesOf(query, "Was ist die Ursache der Gezeiten?", given).language).toBe(expected);
});

test("an English question for a German report prefers German pages, but is still English text", () => {
  expect(languagesOf("tides cause", "What causes tides?", "German")).toEqual({ language: "de", writtenIn: "en" });
});
