import { expect, test } from "vitest";
import { guessLanguage } from "../../src/text/language.js";

test.each([
  ["What is the population of Rio de Janeiro?", "en"],
  ["Warum gibt es Ebbe und Flut?", "de"],
  ["Pourquoi les marées sont plus fortes en mars ?", "fr"],
  ["Nguyên nhân của thủy triều là gì?", "vi"],
  ["什么引起潮汐？", "zh"],
  ["潮の原因は何ですか", "ja"],
  ["Почему бывают приливы?", "ru"],
  ["PostgreSQL autovacuum", undefined],
  ["", undefined],
])("%j is %s", (text, language) => {
  expect(guessLanguage(text)).toBe(language);
});
