import { interleave } from "../common/arrays.js";
import type { Scored } from "./bm25.js";
import type { WithEmbedder } from "./embedder.js";
import { matchWords, type TermCounts } from "./match-words.js";
import { subjectIn } from "./read-passages.js";
import { RELATED, relevanceOf } from "./relevance.js";
import { isEnglish } from "./search-terms.js";
import type { Vector } from "./vectors.js";

export interface Ranked<T> extends Scored<T> {
  /** Its similarity to the query, from about 0 to 1, if it was embedded. */
  meaning?: number;
}

/** What an index knows of its passages. */
export interface Collection extends TermCounts {
  vectorOf(embedderId: string, text: string): Vector | undefined;
}

interface RankItemsOptions {
  withEmbedder: WithEmbedder;
  shortlist?: number;
  /** Of the one document that the items come from, each as `searchableText` gives it. */
  within?: { english: boolean; collection?: Collection };
}

const SHORTLIST = 96;
/** A page of the web stands alone, and a word that runs all through it is what it is about. */
const EQUALLY_RARE: TermCounts = { total: 0, holders: () => 0 };

/** Scores every item by its words, and the best of them by their meaning too. */
export async function rankItems<T>(
  items: readonly T[],
  textOf: (item: T) => string,
  queries: string[],
  { withEmbedder, shortlist = SHORTLIST, within }: RankItemsOptions,
): Promise<Ranked<T>[][]> {
  if (items.length === 0 || queries.length === 0) return queries.map(() => []);
  const texts = items.map((item) => textOf(item));
  const english = within?.english ?? isMostlyEnglish(texts);
  const ofDocument = within && { counts: within.collection ?? EQUALLY_RARE, subjectOf: subjectIn };
  const words = matchWords(texts, queries, { english, ...ofDocument });

  const meanings = await withEmbedder(async ({ id, isMultilingual, embed, similarity }, call) => {
    const asked = queries.filter((query) => isMultilingual || (english && isEnglish(query)));
    if (asked.length === 0) return undefined;
    const vectors = texts.map((text) => within?.collection?.vectorOf(id, text));
    const chosen = shortlistOf(words, shortlist).filter(
      (at) => !vectors[at] && (isMultilingual || within || isEnglish(texts[at] ?? "")),
    );
    const fresh = await embed(
      chosen.map((at) => texts[at] ?? ""),
      "document",
      call,
    );
    for (const [i, at] of chosen.entries()) vectors[at] = fresh[i];
    const wanted = await embed(asked, "query", call);
    return queries.map((query) => {
      const own = wanted[asked.indexOf(query)];
      return own && vectors.map((vector) => vector && similarity(own, vector));
    });
  });
  return words.map((shares, i) => ordered(items, shares, meanings?.[i]));
}

function isMostlyEnglish(texts: string[]): boolean {
  const step = Math.ceil(texts.length / 40);
  const sample = texts.filter((_, i) => i % step === 0);
  return sample.filter(isEnglish).length > sample.length / 2;
}

/** Positions: each query's best by words in turn, and then, while there is room, those that share no word. */
function shortlistOf(words: Float32Array[], size: number): number[] {
  const rankings = words.map((shares) =>
    [...shares.keys()].filter((at) => shares[at]).sort((a, b) => (shares[b] ?? 0) - (shares[a] ?? 0)),
  );
  const best = interleave(rankings.map((ranking) => ranking.slice(0, size)));
  return [...new Set([...best, ...(words[0]?.keys() ?? [])])].slice(0, size);
}

function ordered<T>(items: readonly T[], words: Float32Array, meanings?: (number | undefined)[]): Ranked<T>[] {
  const ranked: Ranked<T>[] = [];
  for (const [at, item] of items.entries()) {
    const share = words[at] ?? 0;
    const meaning = meanings?.[at];
    // Beside items that were embedded, one that was not is taken to be no more than related.
    const score = relevanceOf(share, meanings && (meaning ?? RELATED));
    if (share > 0 || (meaning ?? 0) > RELATED) ranked.push({ item, score, meaning });
  }
  return ranked.sort((a, b) => b.score - a.score);
}
