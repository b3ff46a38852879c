import { expect, test } from "vitest";
import { createExtractiveAnalyst } from "../../../src/analyst/extractive/extractive-analyst.js";

const plan = (question, more = {}) => createExtractiveAnalyst().plan({ question, history: [], ...more });
const partsOf = async (question, more = {}) => (await plan(question, more)).subQuestions.map(({ text }) => text);

test.each([
  ["What causes tides?", ["What causes tides?"]],
  ["How do I copy rows between staging and production?", ["How do I copy rows between staging and production?"]],
  ["What is TOAST and how does it work?", ["What is TOAST?", "How does TOAST work?"]],
  ["Cover these:\n1. Explain tides\n2. Compare two harbours", ["Explain tides", "Compare two harbours"]],
  [
    `${"We run a small pottery by the coast. ".repeat(9)}Find out how often a kiln needs new elements. Be brief.`,
    ["Find out how often a kiln needs new elements."],
  ],
])("%s is planned in its parts", async (question, parts) => {
  expect(await partsOf(question)).toEqual(parts);
});

test.each([
  ["What is the default of work_mem?", "And shared_buffers?", "What is the default of shared_buffers?"],
  ["What is autovacuum?", "How do I turn it off?", "How do I turn autovacuum off?"],
  ["What is autovacuum?", "What causes tides?", "What causes tides?"],
])("after %s, %s stands alone", async (earlier, question, alone) => {
  expect((await plan(question, { history: [{ question: earlier, answer: "" }] })).question).toBe(alone);
});

test("each thing that a question names is searched for by itself", async () => {
  const { subQuestions } = await plan("Who founded the company that built the Orva Bridge?");
  expect(subQuestions[0].queries).toContain("Orva Bridge");
});

test("a reviewer's direction adds a part or takes one away", async () => {
  const question = "What are heat pumps? What are their limitations?";
  expect((await partsOf(question, { direction: "also cover noise" })).at(-1)).toBe("noise (heat pumps)");
  expect(await partsOf(question, { direction: "skip the limitations" })).toEqual(["What are heat pumps?"]);
});

test("the report's language is the chosen one, else the question's", async () => {
  expect((await plan("What causes tides?", { language: "Deutsch" })).language).toBe("de");
  expect((await plan("潮の満ち引きはなぜ起こるのですか？")).language).toBe("ja");
});

test.each([
  ["a long story", `${"The server kept dropping connections last night. ".repeat(150)}What should I do?`],
  ["only stop words", "What is it?"],
  ["only signs", "(*+?[\\"],
])("%s still gives a short plan", async (_, question) => {
  const queries = (await plan(question)).subQuestions.flatMap((part) => part.queries);
  expect(queries.length).toBeGreaterThan(0);
  for (const query of queries) expect(query.length).toBeLessThanOrEqual(400);
});
