import type { NotedSource } from "../../analyst/analyst.js";
import { strengthOf, WEAK } from "../../evidence/confidence.js";
import type { Gap, ResearchPlan } from "../../state/findings.js";
import { RECALL_ROUND, type ResearchState, type ResearchUpdate } from "../../state/research-state.js";
import { stopReason } from "../../state/stop-reason.js";
import { terms } from "../../text/terms.js";
import { replyWith } from "../shared/conversation.js";
import { isRewording } from "../shared/earlier-run.js";
import type { NodeContext } from "../shared/node-context.js";
import { NOTHING_RELEVANT, notedSources } from "../shared/noted-sources.js";
import { judgeRecall } from "./judge-recall.js";
import { outlineFor } from "./outline-for.js";

/** The router reads the caps a little later, and must not find the time up where this node did not. */
const ROUTING_MS = 100;
const MAX_SUB_QUESTIONS = 30;

/** Notes against the brief → what is still open, and whether to stop. When the search ends, the report's outline. */
export async function gapCheck(state: ResearchState, context: NodeContext): Promise<ResearchUpdate> {
  const { round } = state;
  const noted = notedSources(state);
  const sources = noted.map(({ source }) => source);
  const newFacts = countNewFacts(noted, round);

  // With nothing new to look at, an analyst could only say the same again.
  const isUnchanged = state.stopReason === "cancelled" || isRewording(state.map) || (round > 1 && newFacts === 0);
  const judged = isUnchanged ? state : await judge(state, noted, context);
  const { map, gaps } = withNewSubQuestions(state.map, judged.gaps, context);

  const { depth, maxSources, budget, maxTokens, maxTime } = context.settings;
  const caps = { depth, maxSources: maxSources + (state.inherited ?? 0), budget, maxTokens, maxTime };
  const usage = await context.store.journal.usage(context.runId);
  const update = { map, sources, gaps, settled: judged.settled, newFacts, caps, usage };
  const capsHit = [...state.capsHit, ...context.log.capsHit];
  const reason = stopReason({ ...state, ...update, capsHit, elapsedMs: context.elapsedMs() + ROUTING_MS });

  if (!reason) return update;
  if (reason === "cancelled") return { ...update, messages: replyWith(state, "The research was cancelled.") };
  // A model may come back to a page until the search ends, so only now is it known to be of no use.
  for (const { source } of state.readings) {
    const notes = state.notes[source.id];
    if (notes?.read && notes.facts.length === 0) context.skip(source.url, NOTHING_RELEVANT);
  }
  if (reason !== "no-evidence")
    return { ...update, stopReason: reason, outline: await outlineFor(update, noted, context) };
  const reasons = whyNothing({ ...state, skipped: [...state.skipped, ...context.log.skipped] });
  const reply = ["No usable source was found.", ...[...state.warnings, ...reasons].map((line) => `- ${line}`)].join(
    "\n",
  );
  return { ...update, stopReason: reason, warnings: reasons, messages: replyWith(state, reply) };
}

async function judge(
  state: ResearchState,
  noted: NotedSource[],
  context: NodeContext,
): Promise<Pick<ResearchState, "gaps" | "settled">> {
  if (state.round === RECALL_ROUND) return judgeRecall(state, context);
  const { map, triedQueries, settled } = state;
  const weak = strengthOf(noted.map(({ source }) => source)) < WEAK;
  const gaps = await context.analyst.findGaps({ map, sources: noted, triedQueries, weak });
  // What the notebook settled is searched for only if something turns out to be missing from it.
  return { gaps: gaps.filter(({ subQuestion, missing }) => missing || !settled?.includes(subQuestion)), settled };
}

/** The plan grows by a sub-question for each thing found that needs looking into. */
function withNewSubQuestions(
  map: ResearchPlan,
  found: Gap[],
  context: NodeContext,
): Pick<ResearchState, "map" | "gaps"> {
  const subQuestions = [...map.subQuestions];
  const gaps = found.map(({ question: text, ...gap }) => {
    if (!text || gap.isDeadEnd || subQuestions.length >= MAX_SUB_QUESTIONS) return gap;
    const id = subQuestions.find((known) => known.text === text)?.id ?? subQuestions.length + 1;
    if (id > subQuestions.length)
      subQuestions.push({ id, text, heading: text, intent: "evidence", queries: gap.queries });
    return { ...gap, subQuestion: id };
  });
  if (subQuestions.length > map.subQuestions.length) {
    context.emit({ type: "plan", subQuestions: subQuestions.map(({ text }) => text) });
  }
  return { map: { ...map, subQuestions }, gaps };
}

function countNewFacts(noted: NotedSource[], round: number): number {
  const facts = noted.flatMap((source) =>
    source.notes.facts.map((fact) => ({ gist: terms(fact.quote).join(" "), round: fact.round ?? source.round })),
  );
  const known = new Set(facts.filter((fact) => fact.round < round).map(({ gist }) => gist));
  return new Set(facts.filter((fact) => fact.round === round && !known.has(fact.gist)).map(({ gist }) => gist)).size;
}

const MAX_REASONS = 10;

function whyNothing({ skipped, triedQueries, readings, capsHit }: ResearchState): string[] {
  const reasons = skipped.slice(0, MAX_REASONS).map(({ url, reason }) => `${url}: ${reason}`);
  if (skipped.length > MAX_REASONS) reasons.push(`${skipped.length - MAX_REASONS} more pages were skipped.`);
  if (capsHit.includes("time"))
    return [...reasons, "The time cap was reached before any source was read. Raise --max-time."];
  if (readings.length === 0) {
    const queries = triedQueries.slice(0, 3).map((query) => `"${query.slice(0, 80)}"`);
    reasons.push(`No readable page was found for ${queries.join(", ")}.`);
  }
  return reasons;
}
