import type { Hit } from "../state/document.js";
import { hasCode, messageOf } from "../state/errors.js";
import type { Candidate, ResearchState } from "../state/research-state.js";
import { urlKey } from "../text/url.js";
import { type RankedHit, rankHits } from "../tools/search/rank.js";
import { raterFor } from "./rating.js";
import { roundShare } from "./round-share.js";
import type { Step } from "./step.js";

const FEWEST_HITS = 10;
/** Pages fail and prove irrelevant, so more are found than will be read. */
const HITS_PER_PLACE = 2.5;

/** Runs the state's queries, and ranks the pages that they find and that the run has not met. */
export async function findCandidates(state: ResearchState, step: Step): Promise<Candidate[]> {
  const { map, queries, visitedUrls } = state;
  const places = roundShare(state, step.settings);
  const limit = Math.max(FEWEST_HITS, Math.ceil((places * HITS_PER_PLACE + visitedUrls.length) / queries.length));
  const ranked = await findHits(queries, { question: map.question, timeSensitive: map.timeSensitive, limit }, step);

  const visited = new Set(visitedUrls);
  const unmet = ranked.filter(({ url }) => !visited.has(urlKey(url) ?? url));
  const hits =
    step.settings.rerank && step.model && unmet.length > places ? await step.model.rerank(map, unmet) : unmet;
  return Promise.all(hits.map((hit) => toCandidate(hit, step)));
}

interface Quest {
  question: string;
  timeSensitive?: boolean;
  /** Of each query's results. */
  limit: number;
}

/** Several queries' results in one reading order. A query that fails costs a warning. */
export async function findHits(queries: string[], quest: Quest, step: Step): Promise<RankedHit[]> {
  const rankings = await Promise.all(queries.map((query) => runQuery(query, quest, step)));
  const rate = await raterFor(step, quest.timeSensitive ?? false);
  return rankHits(rankings.flat(), { quality: (hit) => rate(hit).quality });
}

async function runQuery(
  query: string,
  { question, limit }: Quest,
  step: Step,
): Promise<{ query: string; hits: Hit[] }[]> {
  const options = {
    question,
    language: step.settings.language,
    limit,
    pay: step.pay,
    signal: step.deadline,
  };
  try {
    const { rankings, warnings } = await step.finder.search(query, options);
    for (const warning of warnings) step.warn(warning);
    step.tell({ type: "search", query, hits: rankings.flat().length });
    return rankings.map((hits) => ({ query, hits }));
  } catch (error) {
    step.signal.throwIfAborted();
    if (hasCode(error, "key", "credit", "usage")) throw error;
    if (step.deadline.aborted) step.hitCap("time");
    step.warn(
      `The search for "${query}" failed: ${step.deadline.aborted ? "the time cap cut it off." : messageOf(error)}`,
    );
    return [];
  }
}

export async function toCandidate(hit: RankedHit, { store, runId }: Step): Promise<Candidate> {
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
