// Lines a word of a claim up with the words of passages, by the company that it keeps.
import { bearsOut } from "../wording/compare-figures.js";
import type { ParsedSentence, Word } from "../wording/parse-sentence.js";

export interface Alignment {
  /** Which of the passages holds `found`. */
  passage: number;
  found: Word;
  /** How much of what surrounds the claim's word also surrounds this one, from 0 to 1. */
  fit: number;
}

export type WordTest = (found: Word, passage: ParsedSentence) => boolean;

/** How many words to each side count as a word's surroundings. */
const RADIUS = 8;
const OTHER_CLAUSE_WEIGHT = 0.3;
const HEADING_CREDIT = 0.7;
/** The most unmatched words that may lie between a rival and the word that anchors it. */
const SLACK = 2;

export function matches(claimed: Word, found: Word): boolean {
  if (claimed.figure) return found.figure !== undefined && bearsOut(found.figure, claimed.figure);
  return claimed.term === found.term;
}

/** Of the passages' words that pass the test, the one whose surroundings are most like those of the claim's word. */
export function bestAlignment(
  claimed: Word,
  claim: ParsedSentence,
  passages: ParsedSentence[],
  test: WordTest,
): Alignment | undefined {
  let best: Alignment | undefined;
  for (const [passage, reading] of passages.entries()) {
    for (const found of reading.words) {
      if (!test(found, reading)) continue;
      const fit = fitOf(claimed, claim, found, reading);
      if (!best || fit > best.fit) best = { passage, found, fit };
    }
  }
  return best;
}

function fitOf(claimed: Word, claim: ParsedSentence, found: Word, passage: ParsedSentence): number {
  const around = neighboursOf(found, passage, RADIUS + 4);
  let total = 0;
  let shared = 0;
  for (const { word, offset } of neighboursOf(claimed, claim, RADIUS)) {
    const isOwnClause = word.clause === claimed.clause;
    const weight = (isOwnClause ? 1 : OTHER_CLAUSE_WEIGHT) / Math.sqrt(Math.abs(offset));
    const credits = around.map((other) => {
      if (!matches(word, other.word)) return 0;
      const leftItsClause = isOwnClause && other.word.clause !== found.clause;
      return (leftItsClause ? 0.7 : 1) * (Math.sign(other.offset) === Math.sign(offset) ? 1 : 0.9);
    });
    total += weight;
    shared += weight * Math.max(passage.above?.has(word.term) ? HEADING_CREDIT : 0, ...credits);
  }
  return total > 0 ? shared / total : 0;
}

function neighboursOf(centre: Word, { words }: ParsedSentence, radius: number): { word: Word; offset: number }[] {
  const at = words.indexOf(centre);
  const from = Math.max(0, at - radius);
  const neighbours = words.slice(from, at + radius + 1).map((word, i) => ({ word, offset: from + i - at }));
  return neighbours.filter(({ offset }) => offset !== 0);
}

/** Whether `found` has taken the place of the claim's word: the nearest shared word to one side is the same for both. */
export function standsInPlace(claimed: Word, claim: ParsedSentence, found: Word, passage: ParsedSentence): boolean {
  // What a heading says, its sentence need not repeat.
  const words = claim.words.filter(
    (word) => word === claimed || passage.terms.has(word.term) || !passage.above?.has(word.term),
  );
  const [ours, theirs] = [
    neighboursOf(claimed, { ...claim, words }, SLACK + 1),
    neighboursOf(found, passage, SLACK + 1),
  ];
  return [-1, 1].some((side) => {
    const outwards = (neighbours: typeof ours): Word[] => {
      const words = neighbours.filter(({ offset }) => Math.sign(offset) === side).map(({ word }) => word);
      return side < 0 ? words.reverse() : words;
    };
    const anchor = outwards(ours).find((word) => passage.words.some((other) => matches(word, other)));
    const theirAnchor = outwards(theirs).find((other) => claim.words.some((word) => matches(word, other)));
    return anchor !== undefined && theirAnchor !== undefined && matches(anchor, theirAnchor);
  });
}
