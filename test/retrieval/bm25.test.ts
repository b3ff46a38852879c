import { expect, test } from "vitest";
import { createIndex } from "../../src/retrieval/bm25.js";

const ranked = (texts, query) =>
  createIndex(texts, String)
    .search(query)
    .map(({ item }) => item);

test("a rare word counts for more than a common one said often", () => {
  expect(ranked(["sea sea sea", "neap tide", "sea wall", "sea bed"], "neap sea")[0]).toBe("neap tide");
});

test("the shorter text wins, ties keep their order, and the unrelated are left out", () => {
  expect(ranked(["tide chart harbour wall", "tide one", "sand", "tide two"], "tides")).toEqual([
    "tide one",
    "tide two",
    "tide chart harbour wall",
  ]);
});

test("an empty index or query finds nothing", () => {
  expect([ranked([], "tide"), ranked(["tide"], "the")]).toEqual([[], []]);
});
