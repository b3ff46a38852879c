import { groupBy } from "../../common/arrays.js";
import type { ParsedSentence, Word } from "../wording/parse-sentence.js";
import type { Alignment } from "./alignment.js";

const MUTUAL = /[,;:|()]|\b(?:and|or|with|und|oder|mit|married|met|joined|borders|equals|versus|vs)\b/;
const COPULA = /\b(?:is|are|was|were|ist|sind)\b/;
const DIRECTED = /\b(?:than|by|als)\b/;

/** "A beat B" against "B beat A": the same words between two others that have changed places. */
export function swappedRoles(claim: ParsedSentence, passages: ParsedSentence[]): (Alignment & { claimed: Word })[] {
  const runsOf = createRunFinder(passages);
  return claim.words.flatMap((claimed, at) =>
    claim.words.slice(at + 2, at + 5).flatMap((other, gap) => {
      const middle = claim.words.slice(at + 1, at + 2 + gap);
      const link = claim.text.slice(claimed.start + claimed.text.length, other.start);
      if (claimed.figure || other.figure || claimed.term === other.term || readsBothWays(link)) return [];
      const [swapped] = runsOf([other, ...middle, claimed]).filter(({ text }) => isSameVoice(text, link));
      const isAlsoStraight = runsOf([claimed, ...middle, other]).length > 0;
      return swapped && !isAlsoStraight ? { claimed, ...swapped.place } : [];
    }),
  );
}

function isSameVoice(text: string, link: string): boolean {
  const joints = (words: string): string =>
    words.match(/\b(?:by|than|of|to|from|in|for|als|von)\b|[,;:|]/g)?.join() ?? "";
  return joints(text) === joints(link);
}

type RunFinder = (run: Word[]) => { text: string; place: Alignment }[];

/** Looks words up by term, since a script without full stops makes sentences of a thousand. */
function createRunFinder(passages: ParsedSentence[]): RunFinder {
  const places = passages.flatMap(({ words, text }, passage) =>
    words.map((found, at) => ({ words, text, passage, found, at })),
  );
  const byTerm = groupBy(places, ({ found }) => found.term);
  return (run) =>
    (byTerm.get(run[0]?.term ?? "") ?? [])
      .filter(({ words, at }) =>
        run.every(({ term, negated }, i) => words[at + i]?.term === term && words[at + i]?.negated === negated),
      )
      .map(({ words, text, passage, found, at }) => ({
        text: text.slice(found.start, words[at + run.length - 1]?.start),
        place: { passage, found, fit: 1 },
      }));
}

function readsBothWays(link: string): boolean {
  return MUTUAL.test(link) || (COPULA.test(link) && !DIRECTED.test(link));
}
