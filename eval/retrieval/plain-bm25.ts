import { rarityOf, saturate } from "../../src/retrieval/bm25.js";

const segmenter = new Intl.Segmenter(undefined, { granularity: "word" });

function wordsOf(text: string): string[] {
  // Line by line, since the segmenter copies its whole input for each word.
  const lines = text.toLowerCase().match(/[^\n]{1,2000}/g) ?? [];
  return lines.flatMap((line) =>
    [...segmenter.segment(line)].flatMap((piece) => (piece.isWordLike ? piece.segment : [])),
  );
}

/** The baseline: BM25 over the words of `Intl.Segmenter`, with no stems, stop words or headings. Best first. */
export function plainBm25<T>(items: T[], textOf: (item: T) => string): (query: string) => T[] {
  const postings = new Map<string, Map<number, number>>();
  const lengths = items.map((item, at) => {
    const words = wordsOf(textOf(item));
    for (const word of words) {
      const counts = postings.get(word) ?? new Map<number, number>();
      postings.set(word, counts.set(at, (counts.get(at) ?? 0) + 1));
    }
    return words.length;
  });
  const meanLength = lengths.reduce((sum, length) => sum + length, 0) / items.length;

  return (query) => {
    const scores = new Map<number, number>();
    for (const counts of [...new Set(wordsOf(query))].flatMap((word) => postings.get(word) ?? [])) {
      for (const [at, count] of counts) {
        const worth = rarityOf(counts.size, items.length) * saturate(count, (lengths[at] ?? 0) / meanLength);
        scores.set(at, (scores.get(at) ?? 0) + worth);
      }
    }
    return [...scores].sort(([, a], [, b]) => b - a).map(([at]) => items[at] as T);
  };
}
