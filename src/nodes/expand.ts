import { uniqueBy } from "../common/arrays.js";
import { maxQueries } from "../config/effort.js";
import type { Link } from "../state/document.js";
import {
  type Candidate,
  RECALL_ROUND,
  type ResearchState,
  type ResearchUpdate,
  type SourceRecord,
} from "../state/research-state.js";
import { terms } from "../text/terms.js";
import { urlKey } from "../text/url.js";
import { mayRead } from "./shared/may-read.js";
import type { NodeContext } from "./shared/node-context.js";
import { pagesForRound } from "./shared/pages-for-round.js";
import { queriesOf } from "./shared/queries-of.js";

/** Of the number that the first round may have. */
const QUERY_SHARE = 0.6;
const LINKS_PER_SOURCE = 2;
const LINKS_PER_ROUND = 6;

/** Gaps and leads → new queries, and links that really occur in a source. */
export async function expand(state: ResearchState, context: NodeContext): Promise<ResearchUpdate> {
  const round = state.round + 1;
  // Links are read first, and must leave room for what the gaps' queries find.
  const room = Math.min(
    LINKS_PER_ROUND,
    Math.ceil(pagesForRound({ ...state, round, links: [], queriesAtHand: [] }, context.settings) / 2),
  );
  const searchesWeb = context.gateway.searcher.services(state.map.question).length > 0;
  const queries = newQueries(state, Math.round(maxQueries(context.settings, searchesWeb) * QUERY_SHARE));
  return { round, queries, queriesAtHand: [], links: (await linksToFollow(state, context)).slice(0, room) };
}

function newQueries({ round, map, settled, gaps, triedQueries }: ResearchState, max: number): string[] {
  if (round === RECALL_ROUND) {
    return queriesOf({ ...map, subQuestions: map.subQuestions.filter(({ id }) => !settled?.includes(id)) });
  }
  const gist = (query: string): string => [...new Set(terms(query))].sort().join(" ");
  const tried = new Set(triedQueries.map(gist));
  // Each gap's first query comes before any gap's second.
  const ranked = gaps
    .flatMap(({ queries }) => queries.map((query, rank) => ({ query, rank })))
    .sort((a, b) => a.rank - b.rank);
  const fresh = uniqueBy(ranked, ({ query }) => gist(query)).filter(({ query }) => !tried.has(gist(query)));
  return fresh.slice(0, max).map(({ query }) => query);
}

async function linksToFollow(
  { readings, notes, round, visitedUrls, map, assignments }: ResearchState,
  context: NodeContext,
): Promise<Candidate[]> {
  const met = new Set(visitedUrls);
  const found: Candidate[] = [];
  const wasJustRead = (record: SourceRecord): boolean =>
    record.round === round || (assignments ?? []).some(({ sourceId }) => sourceId === record.source.id);
  for (const { source, hash } of readings.filter(wasJustRead)) {
    const leads = notes[source.id]?.leads ?? [];
    if (leads.length === 0 || found.length >= LINKS_PER_ROUND) continue;
    const { links } = await context.store.documents.get(hash);
    const most = found.length + LINKS_PER_SOURCE;
    for (const { url, text } of leads.flatMap((lead) => linkMeant(lead, links) ?? [])) {
      const key = urlKey(url);
      if (!key || met.has(key) || found.length >= most || !(await mayRead(url, map.question, context))) continue;
      met.add(key);
      found.push({ url, title: text, foundBy: [] });
    }
  }
  return found;
}

/** A lead can only pick one of the page's own links; its own wording is never fetched. */
function linkMeant(lead: string, links: Link[]): Link | undefined {
  const key = urlKey(lead);
  const text = lead.trim().toLowerCase();
  return links.find((link) => (key && urlKey(link.url) === key) || link.text.trim().toLowerCase() === text);
}
