import { createInterface } from "node:readline/promises";
import { expect, test, vi } from "vitest";
import { promptForReview } from "../../src/cli/review-prompt.js";

vi.mock("node:readline/promises");

const part = (id, text) => ({ id, text, heading: text, intent: "background", queries: [text] });
const PLAN = {
  stage: "plan",
  question: "What causes tides?",
  subQuestions: [part(1, "What pulls the sea?"), part(2, "Where are tides highest?")],
  sources: [],
  toRead: 0,
  mostCost: { usd: 1, tokens: 1000 },
};

async function typing(...lines) {
  const terminal = { on: () => terminal, close() {}, question: async () => lines.shift() };
  createInterface.mockReturnValue(terminal);
  using stderr = vi.spyOn(process.stderr, "write").mockReturnValue(true);
  const answer = await promptForReview(PLAN, new AbortController().signal);
  return { answer, shown: stderr.mock.calls.join("") };
}

test.each(["drop", "add", "edit 1", "queries"])(
  "a half-typed %j is asked again, not sent as a direction",
  async (line) => {
    const { answer, shown } = await typing(line, "drop 1", "");

    expect(shown).toContain(`"${line}" needs more after it.`);
    expect(answer).toEqual({ subQuestions: [PLAN.subQuestions[1]] });
  },
);

test("other words are a direction, even if they begin like an edit", async () => {
  expect((await typing("drop the history")).answer).toEqual({ direction: "drop the history" });
});
