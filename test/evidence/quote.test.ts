import { expect, test } from "vitest";
import { findQuote } from "../../src/evidence/quote.js";
import { check, source } from "./sources.js";

test.each([
  ["spacing", "The tide  turns\nat noon.", "The tide turns at noon.", "The tide turns at noon."],
  [
    "typography",
    'It\'s a "neap" tide - a weak one...',
    "It’s a “neap” tide—a weak one…",
    "It’s a “neap” tide—a weak one…",
  ],
  ["ligatures", "The first flood.", "The ﬁrst ﬂood.", "The ﬁrst ﬂood."],
  ["the first letter", "The tide turns at noon.", "In June the tide turns at noon, twice.", "the tide turns at noon"],
  ["the page's markup", "Set max_size to 5.", "Set `max_size` **to** [5](https://a.example).", "Set `max_size` to 5."],
  ["the quote's markup", "**Tides** are `long` waves.", "Tides are long waves.", "Tides are long waves."],
  [
    "footnote marks",
    "Tides are waves, and slow.",
    "Tides are waves,[14] and slow.[^a]",
    "Tides are waves,[14] and slow.[^a]",
  ],
  ["a table row", "| Brest | 7.3 m |", "| Port | Range |\n|---|---|\n| Brest | 7.3 m |", "Brest | 7.3 m"],
  ["a list item", "- Spring tides", "1. Spring tides\n2. Neap tides", "Spring tides"],
  ["code", "x = a[1] * b\ny = x * 2", "```\nx = a[1] * b\ny = x * 2\n```", "x = a[1] * b\ny = x * 2"],
  ["several paragraphs", "It rose. It fell.", "Dawn came. It rose.\n\nIt fell. Night came.", "It rose.\nIt fell."],
  ["Chinese", "潮汐由月球引起", "众所周知，潮汐由月球引起。", "潮汐由月球引起"],
])("a quote is found allowing for %s, in the source's wording", (_, quote, page, wording) => {
  expect(findQuote(quote, source(page))).toEqual({ sourceId: 1, quote: wording });
});

test.each([
  ["safe for children", "It is unsafe for children."],
  ["5 million people came", "In all 1.5 million people came."],
  ["The range is 12", "The range is 12,000 km."],
  ["The pump can", "The pump can't run dry."],
  ["The limit is 5 mb", "The limit is 5 MB."],
  ["`a[2]` is the head", "`a[1]` is the head."],
  ["...", "Wait... for it."],
])("%j is no quote of %j", (quote, page) => {
  expect(findQuote(quote, source(page))).toBeUndefined();
});

test.each([
  ["The drug cures migraine.", "There is no evidence that the drug cures migraine."],
  ["The drug cures migraine.", "It is a myth that the drug cures migraine."],
  ["The drug cures migraine.", "That the drug cures migraine is not true."],
  ["The drug cures migraine.", "Some doctors speculate that the drug cures migraine."],
  ["The drug cures migraine.", "The drug cures migraine only when taken early."],
  ["The drug cures migraine.", "So the drug cures migraine?"],
  ["Toxic paint covers the hull.", "Non-toxic paint covers the hull."],
  ["Das Mittel heilt Migräne.", "Das Mittel heilt Migräne nicht."],
  ["这种药能治疗偏头痛。", "没有证据表明这种药能治疗偏头痛。"],
])("%j, cut from %j, is not supported and is shown whole", async (fragment, sentence) => {
  expect((await check(fragment, sentence)).verdict).not.toBe("supported");
  expect(findQuote(fragment, source(sentence))?.quote).toBe(sentence);
});

test.each([
  "The drug is not cheap, but the drug cures migraine.",
  "Although it is not cheap, the drug cures migraine.",
  "Few believe that the drug cures migraine. Yet the drug cures migraine.",
])("a negation or hedge elsewhere in %j does not spoil the quote", async (page) => {
  expect(await check("The drug cures migraine.", page)).toMatchObject({ verdict: "supported", checkedBy: "quote" });
});

test("a quote carries its page, and says when it is a model's description of an image", () => {
  const pdf = source("<!-- page 1 -->\nIntro.\n\n<!-- page 2 -->\n> Image, as described by a model: Sales doubled.");
  expect(findQuote("Sales doubled.", pdf)).toEqual({ sourceId: 1, quote: "Sales doubled.", page: 2, fromImage: true });
});
