import type { ParsedSentence, Word } from "../wording/parse-sentence.js";
import type { Alignment } from "./alignment.js";

const MUTUAL = /[,;:|()]|\b(?:and|or|with|und|oder|mit|married|met|joined|borders|equals|versus|vs)\b/;
const COPULA = /\b(?:is|are|was|were|ist|sind)\b/;
const DIRECTED = /\b(?:than|by|als)\b/;

/** "A beat B" against "B beat A": the same words between two others that have changed places. */
export function swappedRoles(claim: ParsedSentence, passages: ParsedSentence[]): (Alignment & { claimed: Word })[] {
  return claim.words.flatMap((claimed, at) =>
    claim.words.slice(at + 2, at + 5).flatMap((other, gap) => {
      const middle = claim.words.slice(at + 1, at + 2 + gap);
      const link = claim.text.slice(claimed.start + claimed.text.length, other.start);
      if (claimed.figure || other.figure || claimed.term === other.term || readsBothWays(link)) return [];
      const [swapped] = runsOf([other, ...middle, claimed], passages).filter(({ text }) => isSameVoice(text, link));
      const isAlsoStraight = runsOf([claimed, ...middle, other], passages).length > 0;
      return swapped && !isAlsoStraight ? { claimed, ...swapped.place } : [];
    }),
  );
}

function isSameVoice(text: string, link: string): boolean {
  const joints = (words: string): string =>
    words.match(/\b(?:by|than|of|to|from|in|for|als|von)\b|[,;:|]/g)?.join() ?? "";
  return joints(text) === joints(link);
}

function runsOf(run: Word[], passages: ParsedSentence[]): { text: string; place: Alignment }[] {
  return passages.flatMap(({ words, text }, passage) =>
    words.flatMap((found, at) => {
      const stretch = words.slice(at, at + run.length);
      const isRun = run.every((word, i) => stretch[i]?.term === word.term && stretch[i]?.negated === word.negated);
      return isRun ? { text: text.slice(found.start, stretch.at(-1)?.start), place: { passage, found, fit: 1 } } : [];
    }),
  );
}

function readsBothWays(link: string): boolean {
  return MUTUAL.test(link) || (COPULA.test(link) && !DIRECTED.test(link));
}
