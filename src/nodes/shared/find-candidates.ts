import { interleave } from "../../common/arrays.js";
import { hasCode, isAbort, isRecoverable, messageOf } from "../../common/errors.js";
import type { Chunk } from "../../state/document.js";
import type { Candidate, ResearchState } from "../../state/research-state.js";
import { urlKey } from "../../text/url.js";
import { distinctChunks, joinChunks } from "../../tools/search/chunks.js";
import { type Answer, searchThroughOutage } from "../../tools/search/outage.js";
import { type RankedHit, rankHits } from "../../tools/search/rank.js";
import { isFile } from "../../tools/source-gateway.js";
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
  const held = [...state.links, ...state.candidates, ...state.readings.map(({ source }) => source)];
  const ranked = await findHits(
    bestFirst(state),
    { question: map.question, timeSensitive: map.timeSensitive, limit, held },
    context,
  );

  const unmet = (await Promise.all(ranked.map((hit) => whatIsNew(hit, state, context)))).flat();
  const hits =
    context.settings.rerank && context.model && unmet.length > slots ? await context.model.rerank(map, unmet) : unmet;
  return Promise.all(hits.map((hit) => toCandidate(hit, context)));
}

/** Each sub-question's first query before any one's second, since a rate limit or the budget may cut the rest. */
function bestFirst({ queries, map, gaps }: ResearchState): string[] {
  const preferred = [gaps, map.subQuestions].flatMap((parts) => interleave(parts.map((part) => part.queries)));
  return [...new Set([...preferred.filter((query) => queries.includes(query)), ...queries])];
}

/** The hit, unless the run has met it. A retriever's document comes again when it has grown, with all its chunks. */
async function whatIsNew(hit: RankedHit, state: ResearchState, { store }: NodeContext): Promise<RankedHit[]> {
  const key = keyOf(hit);
  if (!hit.chunks) return state.visitedUrls.includes(key) ? [] : [hit];
  const chunksUnder = async (hash?: string): Promise<Chunk[]> =>
    (hash && (await store.documents.get(hash)).chunks) || [];

  const reading = state.readings.find(({ source }) => keyOf(source) === key);
  const read = await chunksUnder(reading?.hash);
  const waiting = await chunksUnder(state.candidates.find((candidate) => keyOf(candidate) === key)?.hash);
  const chunks = distinctChunks([...read, ...waiting, ...hit.chunks]);
  const wasReadWhole = reading !== undefined && read.length === 0;
  return wasReadWhole || chunks.length === read.length ? [] : [{ ...hit, chunks }];
}

interface HitsOptions {
  question: string;
  timeSensitive?: boolean;
  /** Of each query's results. */
  limit: number;
  /** The pages that the run has already, read or not. */
  held?: Pick<Candidate, "url" | "given">[];
}

/**
 * Several queries' results in one reading order. Give the best query first. One that fails costs a warning,
 * but a search that stays down throws an OutageError, unless folders or given pages still serve.
 */
export async function findHits(
  queries: string[],
  hitsOptions: HitsOptions,
  context: NodeContext,
): Promise<RankedHit[]> {
  const { held = [], timeSensitive = false } = hitsOptions;
  const answers = await searchThroughOutage(queries, {
    search: (query) => runQuery(query, hitsOptions, context),
    canDoWithout: (hits) =>
      context.settings.url.length > 0 ||
      held.some(({ given }) => given) ||
      [...held, ...hits].some(({ url }) => isFile(url)),
    hasNothing: held.length === 0,
    signal: context.deadline,
  });
  context.signal.throwIfAborted();
  for (const warning of answers.flatMap(({ warnings }) => warnings)) context.warn(warning);
  const rate = await createSourceRater(context, timeSensitive);
  const rankings = answers.flatMap(({ query, rankings }) => rankings.map((hits) => ({ query, hits })));
  return rankHits(rankings, { quality: (hit) => rate(hit).quality });
}

async function runQuery(query: string, { question, limit }: HitsOptions, context: NodeContext): Promise<Answer> {
  const options = {
    question,
    language: context.settings.language,
    limit,
    ranker: context.ranker,
    budgetGuard: context.budgetGuard,
    signal: context.deadline,
  };
  try {
    const found = await context.gateway.search(query, options);
    context.emit({ type: "search", query, hits: found.rankings.flat().length });
    return { query, ...found, failure: context.gateway.searcher.failureOf(query) };
  } catch (error) {
    context.signal.throwIfAborted();
    if (!(isAbort(error) || isRecoverable(error)) || hasCode(error, "usage")) throw error;
    if (context.deadline.aborted) context.hitCap("time");
    const reason = context.deadline.aborted ? "the time cap cut it off." : messageOf(error);
    return { query, rankings: [], warnings: [`The search for "${query}" failed: ${reason}`] };
  }
}

export async function toCandidate(hit: RankedHit, { store, runId }: NodeContext): Promise<Candidate> {
  const { url, title, publication, foundBy, provider, chunks } = hit;
  const candidate = { url, title, publication, foundBy, provider };
  const markdown = chunks ? joinChunks(chunks) : hit.content;
  if (markdown === undefined) return candidate;
  const document = { title, markdown, chunks, links: [], images: [], metadata: {}, format: "text", warnings: [] };
  return { ...candidate, hash: await store.documents.put(runId, document) };
}

/** In order, and each page once. */
export function withoutRepeats(candidates: Candidate[]): Candidate[] {
  const byKey = new Map<string, Candidate>();
  for (const candidate of candidates) {
    const key = keyOf(candidate);
    const first = byKey.get(key) ?? candidate;
    const foundBy = [...new Set([...first.foundBy, ...candidate.foundBy])];
    // A retriever's text spares the fetch of a link, which may need a login.
    const hash = first.hash ?? (first.given || candidate.keptSince ? undefined : candidate.hash);
    byKey.set(key, { ...first, foundBy, ...(hash && { hash }) });
  }
  return [...byKey.values()];
}

function keyOf({ url }: { url: string }): string {
  return urlKey(url) ?? url;
}
