import fc from "fast-check";
import { expect, test } from "vitest";
import { splitSentences } from "../../src/text/sentences.js";

test.each([
  [["It rose 3.5 m.", "Did it fall?", "Yes!"]],
  [["Dr. J. Smith of the U.S. Navy saw it, e.g. in Fig. 3.", "He left."]],
  [["It is made in the U.S.", "The rest is imported."]],
  [['He said "stop." [1]', "Nobody did.[2][3]", "It went on."]],
  [["Call `a. B()` first.", "max_wal_size is next."]],
  [["See p. 12 and No. 4.", "Then stop."]],
  [["潮が満ちる。", "「引く！」", "また満ちる。"]],
])("%j are told apart", (sentences) => {
  expect(splitSentences(sentences.join(" ")).map(({ text }) => text)).toEqual(sentences);
});

test("sentences lose nothing, and their offsets are true", () => {
  const pieces = fc.constantFrom("Word", "word", " ", ".", "?", "。", "\n", "`", '"', "[1]", "Dr", "3", "😀");
  const property = fc.property(fc.string({ unit: pieces, maxLength: 60, size: "max" }), (text) => {
    const sentences = splitSentences(text);
    for (const sentence of sentences) expect(text.slice(sentence.start, sentence.end)).toBe(sentence.text);
    expect(sentences.flatMap((sentence) => sentence.text.match(/\S/g))).toEqual(text.match(/\S/g) ?? []);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
