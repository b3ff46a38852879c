import { expect, test } from "vitest";
import { confidenceOf, strengthOf, WEAK } from "../../src/evidence/confidence.js";

const page = (id: number, quality = 0.5, site = `s${id}`) => ({ id, url: `https://${site}.example/${id}`, quality });
const claim = (verdict = "supported", consensus = 2) => ({ verdict, consensus, sourceIds: [1, 2] });
const BASE = {
  claims: [claim(), claim()],
  sources: [page(1), page(2)],
  conflicts: [],
  openQuestions: [],
  subQuestions: 2,
};

test("confidence follows the documented formula", () => {
  // 0.2 + 0.3 × 0.5 + 0.3 × (1 − 0.65²) + 0.2 × 1
  expect(confidenceOf(BASE).confidence).toBe(0.72);
  expect(confidenceOf({ ...BASE, claims: [] }).confidence).toBe(0);
});

test.each([
  [{ claims: [claim(), claim("unsupported")] }, "1 of 2 claims supported"],
  [{ claims: [claim("supported", 1)] }, "0 claims supported by more than one"],
  [{ sources: [page(1, 0.2), page(2, 0.2)] }, "mean quality 0.20"],
  [{ sources: [page(1), page(2, 0.5, "s1")] }, "from 1 site"],
  [{ conflicts: [{}] }, "1 conflict"],
  [{ openQuestions: ["Why?"] }, "1 question left open"],
])("weaker evidence lowers it, with the reason (%#)", (change, reason) => {
  const { confidence, confidenceReasons } = confidenceOf({ ...BASE, ...change });
  expect(confidence).toBeLessThan(confidenceOf(BASE).confidence);
  expect(confidenceReasons.join(" ")).toContain(reason);
});

test("one ordinary site is weak evidence however many pages it has; two, or one official source, are not", () => {
  expect(strengthOf([1, 2, 3].map((id) => page(id, 0.5, "one")))).toBeLessThan(WEAK);
  expect(strengthOf([page(1), page(2)])).toBeGreaterThan(WEAK);
  expect(strengthOf([page(1, 0.85)])).toBeGreaterThan(WEAK);
});
