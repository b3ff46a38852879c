import { sliceOf } from "../text/slice.js";
import type { Scored } from "./bm25.js";
import { choosePassages, joinPassages, type Passage, sizeWithin, splitPassages } from "./passages.js";
import type { Ranker } from "./ranker.js";
import { searchableText } from "./read-passages.js";

export interface Allocation<T> {
  item: T;
  /** From 0 to 1, against the best of the items. */
  relevance: number;
  text: string;
  /** Whether `text` is less than the whole. */
  isCut: boolean;
}

/** A document's few best passages speak for it, so that length alone earns nothing. */
const PASSAGE_WEIGHTS = [1, 0.5, 0.25];
/** Even the least relevant item gets enough room to be judged by. */
const MIN_WEIGHT = 0.2;

/** Ranks documents and fits their best passages into one budget: the more relevant, the more room. */
export async function allocateText<T extends { markdown: string }>(
  items: T[],
  queries: string[],
  budget: number,
  ranker: Ranker,
): Promise<Allocation<T>[]> {
  const passages = items.map(({ markdown }) => splitPassages(markdown, sizeWithin(budget / items.length)));
  const rankings = await ranker.rank(passages.flat(), (passage) => searchableText(passage), queries);
  const byItem = passages.map((own) => {
    const held = new Set(own);
    return rankings.map((ranking) => ranking.filter(({ item }) => held.has(item)));
  });
  const relevances = relevancesOf(byItem, queries.length);
  const shares = items.map((item, i) => ({ item, relevance: relevances[i] ?? 0, text: "", isCut: false }));
  const weightOf = ({ relevance }: Allocation<T>): number => MIN_WEIGHT + relevance;
  const needOf = (share: Allocation<T>): number => share.item.markdown.length / weightOf(share);

  let left = budget;
  let weightLeft = shares.reduce((sum, share) => sum + weightOf(share), 0);
  // Those that need least go first, so that what they leave goes to the rest.
  for (const share of shares.toSorted((a, b) => needOf(a) - needOf(b))) {
    const room = Math.floor((left * weightOf(share)) / weightLeft);
    const at = shares.indexOf(share);
    share.text = fit(share.item.markdown, passages[at] ?? [], byItem[at] ?? [], room);
    share.isCut = share.text !== share.item.markdown;
    left -= share.text.length + 2 * share.text.split("\n").length;
    weightLeft -= weightOf(share);
  }
  return shares.sort((a, b) => b.relevance - a.relevance);
}

function fit(markdown: string, passages: Passage[], rankings: Scored<Passage>[][], room: number): string {
  if (sliceOf(markdown, { room }).nextOffset === null) return markdown;
  const best = choosePassages(passages, { budget: Math.floor(room * 0.95) }, () => rankings);
  return sliceOf(joinPassages(best) || (rankings[0]?.[0]?.item.text ?? markdown), { room }).text;
}

/** From each item's ranked passages for each query. */
function relevancesOf(byItem: Scored<Passage>[][][], queryCount: number): number[] {
  const scoreOf = (ranking: Scored<Passage>[] = []): number =>
    PASSAGE_WEIGHTS.reduce((sum, weight, place) => sum + weight * (ranking[place]?.score ?? 0), 0);
  const byQuery = Array.from({ length: queryCount }, (_, query) => scaled(byItem.map((own) => scoreOf(own[query]))));
  // The best page for one query is worth as much as the best for another.
  return byItem.map((_, at) => Math.max(0, ...byQuery.map((scores) => scores[at] ?? 0)));
}

function scaled(scores: number[]): number[] {
  const best = Math.max(...scores);
  return scores.map((score) => (best > 0 ? score / best : 0));
}
