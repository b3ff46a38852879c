import { RECALL_ROUND, type ResearchState, type ResearchUpdate } from "../state/research-state.js";
import { findCandidates, withoutRepeats } from "./find-candidates.js";
import { queriesOf } from "./plan.js";
import { recallCandidates, withKeptCopies } from "./recall.js";
import { reviewPlan } from "./review.js";
import type { Step } from "./step.js";

/** Queries → ranked candidates. What earlier rounds left unread stays in reserve behind them. */
export async function search(state: ResearchState, step: Step): Promise<ResearchUpdate> {
  // The pause is here rather than in plan: a paused node runs again, and the plan must not change meanwhile.
  const map = await reviewPlan(state, step);
  if (!map) return { stopReason: "cancelled" };
  const queries = map === state.map ? state.queries : queriesOf(map);

  const recalled = state.round === 1 && !state.settled ? await recallCandidates(map, step) : [];
  if (recalled.length > 0) {
    return { map, round: RECALL_ROUND, settled: [], candidates: withoutRepeats([...state.links, ...recalled]) };
  }

  const found = await findCandidates({ ...state, map, queries }, step);
  if (state.round === 1) for (const { url, reason } of await step.finder.unreadable()) step.skip(url, reason);
  const candidates = withoutRepeats([...state.links, ...found, ...state.candidates]);
  return { map, queries, candidates: await withKeptCopies(candidates, map, step), triedQueries: queries };
}
