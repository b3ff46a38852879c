import { interleave } from "../common/arrays.js";
import type { Scored } from "./bm25.js";
import { matchWords } from "./match-words.js";
import { PASSAGE_CHARACTERS, type Passage, readPassages, searchableText } from "./read-passages.js";
import { isEnglish } from "./search-terms.js";

export type { Passage };

/** Below this share of the best score, a passage has only common words in common with a query, and is padding. */
const FAINT = 0.25;
const ALWAYS_KEPT = 2;

export function splitPassages(markdown: string, size: number = PASSAGE_CHARACTERS): Passage[] {
  return Array.from(readPassages(markdown, size), ({ passage }) => passage);
}

interface Selection {
  /** Each query gets its turn, so that one rich topic cannot crowd out the rest. */
  queries: string[];
  /** The most that the passages and their headings may measure. */
  budget: number;
  /** Where the matches measure less than this, the document's opening is added, which may answer in other words. */
  openingUpTo?: number;
  /** Characters, unless told otherwise. */
  measure?: (text: string) => number;
}

/** The whole of a document that fits the budget, else its best passages by BM25; in document order. */
export function bestPassages(markdown: string, selection: Selection): Passage[] {
  const passages = splitPassages(markdown, sizeWithin(selection.budget));
  return choosePassages(passages, selection, () => {
    const texts = passages.map((passage) => searchableText(passage));
    return matchWords(texts, selection.queries, { english: isEnglish(markdown) }).map((shares) =>
      passages
        .map((item, at) => ({ item, score: shares[at] ?? 0 }))
        .filter(({ score }) => score > 0)
        .sort((a, b) => b.score - a.score),
    );
  });
}

/** The size of passage of which a budget holds at least two. */
export function sizeWithin(budget: number): number {
  return Math.max(80, Math.min(PASSAGE_CHARACTERS, Math.floor(budget / 2)));
}

/** The same from a document's passages and each query's ranking of them, which is asked for only if they do not fit. */
export function choosePassages(
  passages: Passage[],
  { budget, openingUpTo = 0, measure = (text) => text.length }: Omit<Selection, "queries">,
  rank: () => Scored<Passage>[][],
): Passage[] {
  const cost = ({ headings, leadIn = "", text }: Passage): number =>
    measure(`${headings.slice(-2).join(" ")}\n${text}${leadIn}`) + 8;
  if (passages.reduce((sum, passage) => sum + cost(passage), 0) <= budget) return passages;

  const matches = rank();
  const floor = FAINT * Math.max(0, ...matches.map(([best]) => best?.score ?? 0));
  const rankings = matches.map((found) =>
    found.filter(({ score }, rank) => rank < ALWAYS_KEPT || score >= floor).map(({ item }) => item),
  );
  const interleaved = interleave(rankings);

  const chosen = new Set<Passage>();
  let used = 0;
  function take(candidates: Passage[], limit: number): void {
    for (const passage of candidates) {
      if (chosen.has(passage) || used + cost(passage) > limit) continue;
      used += cost(passage);
      chosen.add(passage);
    }
  }
  take(interleaved, budget);
  // With no word in common, as across languages, the opening is the best guess.
  take(passages, interleaved.length > 0 ? openingUpTo : budget);
  return [...chosen].sort((a, b) => a.position - b.position);
}

/** Passages as text, each run of them under its headings, with a mark where something was left out. */
export function joinPassages(passages: Passage[]): string {
  return passages
    .flatMap((passage, i) => {
      const previous = passages[i - 1];
      const follows = previous?.position === passage.position - 1;
      const gap = previous && !follows ? ["[…]"] : [];
      const leadIn = passage.leadIn && !follows ? [passage.leadIn] : [];
      const moved = passage.headings.length > 0 && previous?.headings !== passage.headings;
      return [...gap, ...(moved ? [`## ${passage.headings.slice(-2).join(" › ")}`] : []), ...leadIn, passage.text];
    })
    .join("\n");
}
