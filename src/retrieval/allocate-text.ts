import { sliceOf } from "../text/slice.js";
import { createIndex } from "./bm25.js";
import { bestPassages, joinPassages, splitPassages } from "./passages.js";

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

/** Ranks documents by BM25 and fits their best passages into one budget: the more relevant, the more room. */
export function allocateText<T extends { markdown: string }>(
  items: T[],
  queries: string[],
  budget: number,
): Allocation<T>[] {
  const relevances = relevanceOf(items, queries);
  const shares = items.map((item, i) => ({ item, relevance: relevances[i] ?? 0, text: "", isCut: false }));
  const weightOf = ({ relevance }: Allocation<T>): number => MIN_WEIGHT + relevance;
  const needOf = (share: Allocation<T>): number => share.item.markdown.length / weightOf(share);

  let left = budget;
  let weightLeft = shares.reduce((sum, share) => sum + weightOf(share), 0);
  // Those that need least go first, so that what they leave goes to the rest.
  for (const share of shares.toSorted((a, b) => needOf(a) - needOf(b))) {
    const room = Math.floor((left * weightOf(share)) / weightLeft);
    share.text = fit(share.item.markdown, queries, room);
    share.isCut = share.text !== share.item.markdown;
    left -= share.text.length + 2 * share.text.split("\n").length;
    weightLeft -= weightOf(share);
  }
  return shares.sort((a, b) => b.relevance - a.relevance);
}

function fit(markdown: string, queries: string[], room: number): string {
  if (sliceOf(markdown, { room }).nextOffset === null) return markdown;
  const passages = joinPassages(bestPassages(markdown, { queries, budget: Math.floor(room * 0.95) }));
  return sliceOf(passages || markdown, { room }).text;
}

function relevanceOf(items: { markdown: string }[], queries: string[]): number[] {
  const passages = items.flatMap(({ markdown }, owner) =>
    splitPassages(markdown).map(({ headings, text }) => ({ owner, text: `${headings.slice(-2).join(" ")}\n${text}` })),
  );
  const index = createIndex(passages, ({ text }) => text);
  const byQuery = queries.map((query) => {
    const found = index.search(query);
    const scoreOf = (owner: number): number => {
      const own = found.filter(({ item }) => item.owner === owner);
      return PASSAGE_WEIGHTS.reduce((sum, weight, place) => sum + weight * (own[place]?.score ?? 0), 0);
    };
    return scaled(items.map((_, owner) => scoreOf(owner)));
  });
  // The best page for one query is worth as much as the best for another.
  return items.map((_, owner) => Math.max(0, ...byQuery.map((scores) => scores[owner] ?? 0)));
}

function scaled(scores: number[]): number[] {
  const best = Math.max(...scores);
  return scores.map((score) => (best > 0 ? score / best : 0));
}
