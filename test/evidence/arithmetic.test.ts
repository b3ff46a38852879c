import { expect, test } from "vitest";
import { checkArithmetic } from "../../src/evidence/arithmetic.js";

test.each([
  "That is 60,000 / 86,400 = 0.7 requests a second.",
  "It can lose 3 × 200 ms = 600 ms, or 3 × 200 ms = 0.6 seconds.",
  "Sales rose by (150 − 120) / 120 = 25%.",
  "The fee is $1,200 × 15% = $180.",
  "A year costs 12 x 83 ≈ 1,000 dollars.",
  "It takes little (2 + 3 × 4 = 14).",
  "The notice was 10 - 8 = 2 releases.",
])("passes: %s", (claim) => {
  expect(checkArithmetic(claim)).toEqual({ mistake: undefined });
});

test.each([
  ["It can lose 3 × 200 ms = 6,000 ms.", "3 × 200 ms is 600, not 6,000."],
  ["In all, 2 + 3 × 4 = 20.", "2 + 3 × 4 is 14, not 20."],
  ["First 1 + 1 = 2, then 2 × 8 = 18 people.", "2 × 8 is 16, not 18."],
])("catches: %s", (claim, mistake) => {
  expect(checkArithmetic(claim)).toEqual({ mistake });
});

test.each([
  "Set `timeout = 5 * 60 = 1`.",
  "With wal_level = 2 it works.",
  "From 2019-2020 = the pandemic.",
  "Take 5 / 0 = 1.",
])("finds no sum in: %s", (claim) => expect(checkArithmetic(claim)).toBeUndefined());
