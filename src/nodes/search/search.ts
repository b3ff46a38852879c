import { RECALL_ROUND, type ResearchState, type ResearchUpdate } from "../../state/research-state.js";
import { findCandidates, withoutRepeats } from "../shared/find-candidates.js";
import type { NodeContext } from "../shared/node-context.js";
import { queriesOf } from "../shared/queries-of.js";
import { reviewPlan } from "../shared/review.js";
import { orderFiles } from "./order-files.js";
import { queriesAtHand } from "./queries-at-hand.js";
import { recallCandidates, withSavedCopies } from "./recall.js";

/** Queries → ranked candidates. What earlier rounds left unread stays in reserve behind them. */
export async function search(state: ResearchState, context: NodeContext): Promise<ResearchUpdate> {
  // The pause is here rather than in plan: a paused node runs again, and the plan must not change meanwhile.
  const map = await reviewPlan(state, context);
  if (!map) return { stopReason: "cancelled" };
  const queries = map === state.map ? state.queries : queriesOf(map);

  const recalled = state.round === 1 && !state.settled && !state.follows ? await recallCandidates(map, context) : [];
  if (recalled.length > 0) {
    return { map, round: RECALL_ROUND, settled: [], candidates: withoutRepeats([...state.links, ...recalled]) };
  }

  const atHand = await queriesAtHand({ ...state, queries }, context);
  const outward = queries.filter((query) => !atHand.includes(query));
  const found = await findCandidates({ ...state, map, queries: outward }, context);
  const ordered = await orderFiles(found, { ...state, map, queries }, context);
  if (state.round === 1) for (const { url, reason } of await context.gateway.unreadable()) context.skip(url, reason);
  const candidates = withoutRepeats([...state.links, ...ordered, ...state.candidates]);
  return {
    map,
    queries,
    queriesAtHand: atHand,
    candidates: await withSavedCopies(candidates, map, context),
    triedQueries: state.follows && state.round === 1 ? outward : queries,
  };
}
