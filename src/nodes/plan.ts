import { NO_USAGE } from "../state/budget.js";
import type { ResearchMap } from "../state/findings.js";
import type { ResearchState, ResearchUpdate } from "../state/research-state.js";
import { turnsBefore } from "./conversation.js";
import type { Step } from "./step.js";

/** On a thread, nothing of the previous answer may show through. */
const BLANK = {
  round: 1,
  settled: null,
  report: "",
  sources: [],
  claims: [],
  conflicts: [],
  confidence: 0,
  confidenceReasons: [],
  openQuestions: [],
  stopReason: null,
  usage: NO_USAGE,
  manuscript: null,
  removedClaims: [],
  comparison: null,
  candidates: [],
  readings: [],
  gaps: [],
  newFacts: 0,
} satisfies ResearchUpdate;

/** Question → research map. */
export async function plan(state: ResearchState, step: Step): Promise<ResearchUpdate> {
  const { question } = state.run;
  const history = turnsBefore(state.messages);
  const map = await step.analyst.plan({ question, history, language: step.settings.language });
  step.tell({ type: "plan", subQuestions: map.subQuestions.map(({ text }) => text) });

  const links = step.settings.url.map((url) => ({ url, title: url, foundBy: [], given: true }));
  return { ...BLANK, runId: step.runId, question, map, queries: queriesOf(map), links };
}

export function queriesOf({ subQuestions }: ResearchMap): string[] {
  return [...new Set(subQuestions.flatMap(({ queries }) => queries))];
}
