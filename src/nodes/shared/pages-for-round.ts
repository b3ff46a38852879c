import type { Settings } from "../../config/settings.js";
import { RECALL_ROUND, type ResearchState } from "../../state/research-state.js";

const SIMPLE_PAGES = 5;

/** How many pages this round may read: a share of what is left of the source cap, so that the first cannot use it all. */
export function pagesForRound(state: ResearchState, { depth, maxSources, effort }: Settings): number {
  const { round, sources, links, map, settled, queries, queriesAtHand = [] } = state;
  const left = Math.max(0, maxSources + (state.inherited ?? 0) - sources.length);
  if (state.follows && queries.length === 0) return Math.min(left, links.length);
  // What a notebook offers is bounded already.
  if (round === RECALL_ROUND) return left;
  const roundsLeft = depth - round + 1;
  const ofRound = roundsLeft <= 1 ? 1 : Math.min(0.5, 1.5 / roundsLeft);
  // Sub-questions that a notebook settled need no pages.
  const open = 1 - (settled?.length ?? 0) / map.subQuestions.length;
  // Nor do queries that the sources already read can answer.
  const outward = 1 - queriesAtHand.length / Math.max(1, queries.length);
  const share = Math.min(
    Math.ceil(left * ofRound * open * outward),
    map.requirements?.isSimple && effort !== "deep" ? SIMPLE_PAGES : left,
  );
  const given = links.filter((link) => link.given).length;
  return Math.min(left, Math.max(share, given));
}
