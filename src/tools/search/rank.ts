import { createIndex } from "../../retrieval/bm25.js";
import type { Hit } from "../../state/document.js";
import { terms } from "../../text/terms.js";
import { siteOf, urlKey } from "../../text/url.js";
import { distinctChunks } from "./chunks.js";

export interface Ranking {
  query: string;
  hits: Hit[];
}

export type RankedHit = Hit & { foundBy: string[] };

/** The usual constant of reciprocal rank fusion: agreement between providers outweighs a few places. */
const FUSION_OFFSET = 60;
/** The provider has seen whole pages and we only snippets, so its order counts most. */
const WEIGHTS = { order: 0.5, wording: 0.25, quality: 0.25 };
/** The page on a thing that the query names is worth more than pages that mention it often. */
const NAMED_BONUS = 0.55;
/** The most that being found by further queries adds to a hit's standing. */
const AGREEMENT_BONUS = 0.45;
/** A hit loses this share for each better hit from its site, up to a limit. */
const CROWDING = { each: 0.1, most: 0.4 };

/** Several providers' results for one query as one list, each page once. */
export function fuse(rankings: Hit[][]): Hit[] {
  return groupByUrl(rankings)
    .map(({ hit, places }) => ({ hit, score: sum(places.map(({ place }) => 1 / (FUSION_OFFSET + place))) }))
    .sort(byScore)
    .map(({ hit }) => hit);
}

/** Several queries' results as one reading order. Every query's best page comes before any query's second. */
export function rankHits(rankings: Ranking[], { quality }: { quality: (hit: Hit) => number }): RankedHit[] {
  return groupByUrl(rankings.map((ranking) => rerank(ranking, quality)))
    .map(({ hit, places }) => ({
      hit: { ...hit, foundBy: [...new Set(places.map(({ list }) => rankings[list]?.query ?? ""))] },
      score: standing(places.map(({ place }) => place)),
    }))
    .sort(byScore)
    .map(({ hit }) => hit);
}

function rerank({ query, hits }: Ranking, quality: (hit: Hit) => number): Hit[] {
  const distinct = fuse([hits]);
  // A folder has been ranked on its whole text, and by meaning, which a snippet's words would only undo.
  if (hits[0]?.provider === "docs") return distinct;
  const matches = createIndex(distinct, ({ title, snippet }) => `${title} ${title} ${snippet}`).search(query);
  const wording = new Map(matches.map(({ item, score }) => [item, score / (matches[0]?.score ?? 1)]));
  const scored = distinct.map((hit, place) => ({
    hit,
    score:
      WEIGHTS.order / (1 + place / 4) +
      WEIGHTS.wording * (wording.get(hit) ?? 0) +
      WEIGHTS.quality * quality(hit) +
      NAMED_BONUS * namedBy(query, hit.title),
  }));
  return spreadOverSites(scored.sort(byScore));
}

/** From 0 to 1: whether the query spells out a title, leaving aside numbering, a site's name and a qualifier. */
export function namedBy(query: string, title: string): number {
  const [subject = ""] = title.replace(/^(?:(?:Chapter\s)?\d[\d.]*\.|Class:)\s/, "").split(/ [|–—-] | \(/);
  const [words, asked] = [terms(subject), terms(query)];
  // One word is a name only if it is written as one.
  const isNamed = words.length > 1 || (words.length === 1 && query.includes(subject));
  if (!isNamed || !` ${asked.join(" ")} `.includes(` ${words.join(" ")} `)) return 0;
  return 0.6 + (0.4 * words.length) / asked.length;
}

/** The order within a site never changes, so results that all come from one site are left as they are. */
function spreadOverSites(scored: { hit: Hit; score: number }[]): Hit[] {
  const seen = new Map<string, number>();
  return scored
    .map(({ hit, score }) => {
      const site = siteOf(hit.url);
      const earlier = seen.get(site) ?? 0;
      seen.set(site, earlier + 1);
      return { hit, score: score * (1 - Math.min(earlier * CROWDING.each, CROWDING.most)) };
    })
    .sort(byScore)
    .map(({ hit }) => hit);
}

function standing(places: number[]): number {
  const [best = 0, ...others] = places.map((place) => 1 / (2 + place)).sort((a, b) => b - a);
  return best * (1 + AGREEMENT_BONUS * Math.min(1, sum(others)));
}

interface HitGroup {
  hit: Hit;
  places: { list: number; place: number }[];
}

/** Each page once, with all that the lists know of it and its first place in each. */
function groupByUrl(lists: Hit[][]): HitGroup[] {
  const pages = new Map<string, HitGroup>();
  for (const [list, hits] of lists.entries()) {
    for (const [place, hit] of hits.entries()) {
      const key = urlKey(hit.url);
      if (!key) continue;
      const page = pages.get(key) ?? { hit, places: [] };
      page.hit = combine(page.hit, hit);
      if (page.places.at(-1)?.list !== list) page.places.push({ list, place });
      pages.set(key, page);
    }
  }
  return [...pages.values()];
}

function combine(first: Hit, second: Hit): Hit {
  const hit = { ...second, ...first, title: first.title || second.title };
  if (second.snippet.length > first.snippet.length) hit.snippet = second.snippet;
  if (first.chunks && second.chunks) hit.chunks = distinctChunks([...first.chunks, ...second.chunks]);
  if (second.publication) hit.publication = { ...second.publication, ...first.publication };
  // One index that knows of a retraction is enough.
  if (hit.publication && second.publication?.retracted) hit.publication.retracted = true;
  return hit;
}

function byScore(a: { score: number }, b: { score: number }): number {
  return b.score - a.score;
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}
