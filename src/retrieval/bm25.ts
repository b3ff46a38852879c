import { terms } from "../text/terms.js";

const K1 = 1.2;
const B = 0.75;

export interface Scored<T> {
  item: T;
  score: number;
}

export interface Index<T> {
  /** The items that share a term with the query, best first. */
  search(query: string): Scored<T>[];
  /** How rare a term is among the items (its inverse document frequency). */
  weight(term: string): number;
}

/** A term's inverse document frequency. */
export function rarityOf(holders: number, total: number): number {
  return Math.log(1 + (total - holders + 0.5) / (holders + 0.5));
}

/** What a term's count is worth in a text `relativeLength` times as long as most: 1 for one mention in such a text. */
export function saturate(count: number, relativeLength: number): number {
  return (count * (K1 + 1)) / (count + K1 * (1 - B + B * relativeLength));
}

/** An in-memory BM25 index over `items`. */
export function createIndex<T>(items: readonly T[], textOf: (item: T) => string): Index<T> {
  // For each term, pairs of an item's position and the term's count there, laid flat.
  const postings = new Map<string, number[]>();
  const lengths = items.map((item, position) => {
    const found = terms(textOf(item));
    for (const term of found) {
      const list = postings.get(term);
      if (!list) postings.set(term, [position, 1]);
      else if (list.at(-2) === position) list[list.length - 1] = (list.at(-1) ?? 0) + 1;
      else list.push(position, 1);
    }
    return found.length;
  });
  const meanLength = lengths.reduce((sum, length) => sum + length, 0) / items.length;

  function weight(term: string): number {
    return rarityOf((postings.get(term)?.length ?? 0) / 2, items.length);
  }

  function search(query: string): Scored<T>[] {
    const scores = new Map<number, number>();
    for (const term of new Set(terms(query))) {
      const list = postings.get(term) ?? [];
      const rarity = weight(term);
      for (let i = 0; i < list.length; i += 2) {
        const position = list[i] ?? 0;
        const worth = saturate(list[i + 1] ?? 0, (lengths[position] ?? 0) / meanLength);
        scores.set(position, (scores.get(position) ?? 0) + rarity * worth);
      }
    }
    return [...scores]
      .sort(([first, a], [second, b]) => b - a || first - second)
      .map(([position, score]) => ({ item: items[position] as T, score }));
  }

  return { search, weight };
}
