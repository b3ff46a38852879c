import type { ResearchState } from "../../state/research-state.js";
import { coverage, terms } from "../../text/terms.js";
import { searchableText } from "../shared/load-passages.js";
import type { NodeContext } from "../shared/node-context.js";
import { passagesByProgress } from "../shared/passages-by-progress.js";

/** A passage with this share of a query's terms most likely answers it. */
const MIN_COVERAGE = 0.75;
/** Such a passage is among the very best by words. */
const EMBEDDED_A_QUERY = 3;

/**
 * The queries that an unread passage of a known source answers, which need not go to the web. If the gap stays
 * open, the next round's queries do. So in the last round, and where only folders are searched, all go out.
 */
export async function queriesAtHand(state: ResearchState, context: NodeContext): Promise<string[]> {
  const { queries, round, hasUnread, map } = state;
  // A follow-up first goes through all that the earlier run gathered.
  if (state.follows && round === 1 && context.settings.depth > 1) return queries;
  const searchesWeb = context.gateway.searcher.services(map.question).length > 0;
  if (!hasUnread || round <= 1 || round >= context.settings.depth || !searchesWeb) return [];
  const { unread } = await passagesByProgress(state, context.store);
  const rankings = await context.ranker.rank(unread, ({ passage }) => searchableText(passage), queries, {
    shortlist: EMBEDDED_A_QUERY * queries.length,
  });
  return queries.filter((query, i) => {
    const best = rankings[i]?.[0]?.item.passage;
    return best !== undefined && coverage(terms(query), new Set(terms(searchableText(best)))) >= MIN_COVERAGE;
  });
}
