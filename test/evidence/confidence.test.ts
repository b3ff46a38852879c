import { expect, test } from "vitest";
import { answerOf } from "../../src/evidence/answer.js";
import { confidenceOf, strengthOf, WEAK } from "../../src/evidence/confidence.js";
import { confidenceLevel } from "../../src/state/confidence-level.js";
import { claimsOf } from "../report/sample.js";

const page = (id: number, quality = 0.5, site = `s${id}`) => ({ id, url: `https://${site}.example/${id}`, quality });
const claim = (verdict = "supported", consensus = 2) => ({ verdict, consensus, sourceIds: [1, 2] });
const BASE = {
  claims: [claim(), claim()],
  answer: { fit: 1, reason: "It answers the question.", claims: [claim()] },
  sources: [page(1), page(2)],
  conflicts: [],
  openQuestions: [],
};

function rate(question: string, body: string, changes = {}) {
  const claims = claimsOf(body, changes);
  const map = { question, title: question, subQuestions: [{ text: question }] };
  return confidenceOf({ ...BASE, claims, answer: answerOf({ map, body, claims, sources: [], openQuestions: [] }) });
}

test("confidence follows the documented formula", () => {
  // 0.5 + 0.2 × 0.5 + 0.2 × (1 − 0.65²) + 0.1 × 1
  expect(confidenceOf(BASE).confidence).toBe(0.82);
  expect(confidenceOf({ ...BASE, claims: [] }).confidence).toBe(0);
});

test.each([
  [{ claims: [claim(), claim("unsupported")] }, "1 of 2 claims supported"],
  [{ sources: [page(1, 0.2), page(2, 0.2)] }, "mean quality 0.20"],
  [{ sources: [page(1), page(2, 0.5, "s1")] }, "from 1 site"],
  [{ conflicts: [{}] }, "1 conflict"],
  [{ openQuestions: ["Why?"] }, "1 question left open"],
])("weaker evidence lowers it, with the reason (%#)", (change, reason) => {
  const { confidence, confidenceReasons } = confidenceOf({ ...BASE, ...change });
  expect(confidence).toBeLessThan(confidenceOf(BASE).confidence);
  expect(confidenceReasons.join(" ")).toContain(reason);
});

test.each([
  ["The Varn Bridge was repainted in 2004 [1][2].", "high", "all that was asked"],
  ["The Varn Bridge opened in 1932 [1].\n\n## More\n\nIt was repainted in 2004 [1].", "low", "“repainted”"],
  ["The Varn Bridge was repainted in green [1].", "low", "no date"],
])("an opening of %j gives %s confidence, though every claim is supported", (body, level, reason) => {
  const { confidence, confidenceReasons } = rate("When was the Varn Bridge repainted?", body);
  expect(confidenceLevel(confidence)).toBe(level);
  expect(confidenceReasons[0]).toContain(reason);
});

test("a judge's word on whether the question was answered outweighs shared words", () => {
  const levelOf = (body, answers) => confidenceLevel(rate("Why do tides rise?", body, { "": { answers } }).confidence);
  expect(levelOf("The Moon pulls the sea [1].", true)).toBe("high");
  expect(levelOf("Tides rise twice a day [1].", false)).toBe("low");
});

test("naming open questions costs little, and a dispute over the answer itself costs much", () => {
  const share = (change) => confidenceOf({ ...BASE, ...change }).confidence / confidenceOf(BASE).confidence;
  expect(share({ openQuestions: [..."abcdef"] })).toBeGreaterThan(0.9);
  expect(share({ answer: { ...BASE.answer, claims: [{ ...claim(), conflicts: [0] }] } })).toBeLessThan(0.65);
});

test("one ordinary site is weak evidence however many pages it has; two, or one official source, are not", () => {
  expect(strengthOf([1, 2, 3].map((id) => page(id, 0.5, "one")))).toBeLessThan(WEAK);
  expect(strengthOf([page(1), page(2)])).toBeGreaterThan(WEAK);
  expect(strengthOf([page(1, 0.85)])).toBeGreaterThan(WEAK);
});
