import type { NotedSource } from "../../analyst/analyst.js";
import { strengthOf, WEAK } from "../../evidence/confidence.js";
import { RECALL_ROUND, type ResearchState, type ResearchUpdate } from "../../state/research-state.js";
import { stopReason } from "../../state/stop-reason.js";
import { terms } from "../../text/terms.js";
import { replyWith } from "../shared/conversation.js";
import type { NodeContext } from "../shared/node-context.js";
import { notedSources } from "../shared/noted-sources.js";
import { judgeRecall } from "./judge-recall.js";

/** Notes against the plan → what is still open, and whether this round added anything. */
export async function gapCheck(state: ResearchState, context: NodeContext): Promise<ResearchUpdate> {
  const { round } = state;
  const noted = notedSources(state);
  const sources = noted.map(({ source }) => source);
  const newFacts = countNewFacts(noted, round);

  // With nothing new to look at, an analyst could only say the same again.
  const isUnchanged = state.stopReason === "cancelled" || (round > 1 && newFacts === 0);
  const { gaps, settled } = isUnchanged ? state : await judge(state, noted, context);

  const { depth, maxSources, budget, maxTokens, maxTime } = context.settings;
  const caps = { depth, maxSources, budget, maxTokens, maxTime };
  const update = { sources, gaps, settled, newFacts, caps, usage: await context.store.journal.usage(context.runId) };
  const reason = stopReason({ ...state, ...update }) ?? null;

  if (reason === "cancelled") return { ...update, messages: replyWith(state, "The research was cancelled.") };
  if (reason !== "no-evidence") return { ...update, stopReason: reason };
  const reasons = whyNothing(state);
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

function countNewFacts(noted: NotedSource[], round: number): number {
  const gist = ({ notes }: NotedSource): string[] => notes.facts.map(({ quote }) => terms(quote).join(" "));
  const known = new Set(noted.filter((source) => source.round < round).flatMap(gist));
  const found = new Set(noted.filter((source) => source.round === round).flatMap(gist));
  return [...found].filter((fact) => !known.has(fact)).length;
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
