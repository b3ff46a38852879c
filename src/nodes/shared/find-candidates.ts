import { hasCode, isAbort, isRecoverable, messageOf } from "../../common/errors.js";
import type { Hit } from "../../state/document.js";
import type { Candidate, ResearchState } from "../../state/research-state.js";
import { urlKey } from "../../text/url.js";
import { type RankedHit, rankHits } from "../../tools/search/rank.js";
import type { NodeContext } from "./node-context.js";
import { pagesForRound } from "./pages-for-round.js";
import { createSourceRater } from "./source-rater.js";

const MIN_HITS = 10;
/** Pages fail and prove irrelevant, so more are found than will be read. */
const HITS_PER_SLOT = 2.5;

/** Runs the state's queries, and ranks the pages that they find and that the run has not met. */
export async function findCandidates(state: ResearchState, context: NodeContext): Promise<Candidate[]> {
  const { map, queries, visitedUrls } = state;
  const slots = pagesForRound(state, context.settings);
  const limit = Math.max(MIN_HITS, Math.ceil((slots * HITS_PER_SLOT + visitedUrls.length) / queries.length));
  const ranked = await findHits(queries, { question: map.question, timeSensitive: map.timeSensitive, limit }, context);

  const visited = new Set(visitedUrls);
  const unmet = ranked.filter(({ url }) => !visited.has(urlKey(url) ?? url));
  const hits =
    context.settings.rerank && context.model && unmet.length > slots ? await context.model.rerank(map, unmet) : unmet;
  return Promise.all(hits.map((hit) => toCandidate(hit, context)));
}

interface HitsOptions {
  question: string;
  timeSensitive?: boolean;
  /** Of each query's results. */
  limit: number;
}

/** Several queries' results in one reading order. A query that fails costs a warning. */
export async function findHits(
  queries: string[],
  hitsOptions: HitsOptions,
  context: NodeContext,
): Promise<RankedHit[]> {
  const rankings = await Promise.all(queries.map((query) => runQuery(query, hitsOptions, context)));
  const rate = await createSourceRater(context, hitsOptions.timeSensitive ?? false);
  return rankHits(rankings.flat(), { quality: (hit) => rate(hit).quality });
}

async function runQuery(
  query: string,
  { question, limit }: HitsOptions,
  context: NodeContext,
): Promise<{ query: string; hits: Hit[] }[]> {
  const options = {
    question,
    language: context.settings.language,
    limit,
    ranker: context.ranker,
    budgetGuard: context.budgetGuard,
    signal: context.deadline,
  };
  try {
    const { rankings, warnings } = await context.gateway.search(query, options);
    for (const warning of warnings) context.warn(warning);
    context.emit({ type: "search", query, hits: rankings.flat().length });
    return rankings.map((hits) => ({ query, hits }));
  } catch (error) {
    context.signal.throwIfAborted();
    if (!(isAbort(error) || isRecoverable(error)) || hasCode(error, "usage")) throw error;
    if (context.deadline.aborted) context.hitCap("time");
    context.warn(
      `The search for "${query}" failed: ${context.deadline.aborted ? "the time cap cut it off." : messageOf(error)}`,
    );
    return [];
  }
}

export async function toCandidate(hit: RankedHit, { store, runId }: NodeContext): Promise<Candidate> {
  const { url, title, publication, foundBy, content } = hit;
  if (content === undefined) return { url, title, publication, foundBy };
  const document = { title, markdown: content, links: [], images: [], metadata: {}, format: "text", warnings: [] };
  return { url, title, publication, foundBy, hash: await store.documents.put(runId, document) };
}

/** In order, and each page once. */
export function withoutRepeats(candidates: Candidate[]): Candidate[] {
  const byKey = new Map<string, Candidate>();
  for (const candidate of candidates) {
    const key = urlKey(candidate.url) ?? candidate.url;
    const first = byKey.get(key);
    byKey.set(key, first ? { ...first, foundBy: [...new Set([...first.foundBy, ...candidate.foundBy])] } : candidate);
  }
  return [...byKey.values()];
}
