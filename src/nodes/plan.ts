import { NO_USAGE } from "../state/budget.js";
import type { ResearchState, ResearchUpdate } from "../state/research-state.js";
import { turnsBefore } from "./shared/conversation.js";
import type { NodeContext } from "./shared/node-context.js";
import { queriesOf } from "./shared/queries-of.js";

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

/** Question → research plan. */
export async function plan(state: ResearchState, context: NodeContext): Promise<ResearchUpdate> {
  const { question } = state.run;
  const history = turnsBefore(state.messages);
  const map = await context.analyst.plan({ question, history, language: context.settings.language });
  context.emit({ type: "plan", subQuestions: map.subQuestions.map(({ text }) => text) });

  const links = context.settings.url.map((url) => ({ url, title: url, foundBy: [], given: true }));
  return { ...BLANK, runId: context.runId, question, map, queries: queriesOf(map), links };
}
