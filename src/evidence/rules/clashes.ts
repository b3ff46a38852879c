// Places where a passage says nearly what a claim says, but for one thing that matters.
import { bearsOut, disagree, sameNumber } from "../wording/compare-figures.js";
import { hasTerm, isNameLike, type ParsedSentence, type Word } from "../wording/parse-sentence.js";
import { areOpposites, vocabulary } from "../wording/vocabulary.js";
import { type Alignment, bestAlignment, matches, standsInPlace, type WordTest } from "./alignment.js";
import { swappedRoles } from "./roles.js";

export interface Clash extends Alignment {
  kind: "figure" | "unit" | "name" | "negation" | "direction" | "hedge" | "roles";
  claimed: Word;
  /** The fit of the best place that agrees with the claim. */
  agreement: number;
}

interface Rivalry {
  kind: Clash["kind"];
  agrees: WordTest;
  differs: WordTest;
}

/** A rival that shares less of a word's surroundings is about something else. */
const MIN_FIT = 0.4;
/** The sentences are the same but for the word in question. */
export const CLOSE_FIT = 0.85;

/**
 * For each word of the claim, compares the best place where a passage agrees with the best place where one says
 * otherwise. It is a clash when the second fits the claim well, and better than the first. Closest clash first.
 */
export function findClashes(claim: ParsedSentence, passages: ParsedSentence[]): Clash[] {
  const clashes = claim.words.flatMap((claimed) =>
    rivalriesOf(claimed, claim).flatMap(({ kind, agrees, differs }) => {
      const company = kind === "name" ? withoutRestOfName(claimed, claim) : claim;
      const rival = bestAlignment(claimed, company, passages, differs);
      if (!rival || rival.fit < (kind === "unit" ? CLOSE_FIT : MIN_FIT)) return [];
      const agreement = bestAlignment(claimed, company, passages, agrees)?.fit ?? 0;
      return rival.fit > agreement ? { kind, claimed, ...rival, agreement } : [];
    }),
  );
  const swaps = swappedRoles(claim, passages).map((swap): Clash => ({ kind: "roles", agreement: 0, ...swap }));
  return [...clashes, ...swaps].sort((a, b) => b.fit - a.fit);
}

function rivalriesOf(claimed: Word, claim: ParsedSentence): Rivalry[] {
  const { figure, term, negated } = claimed;
  const agrees = (found: Word): boolean => matches(claimed, found);
  if (figure) {
    const differs: WordTest = (found, passage) => {
      const other = found.figure;
      if (!other || bearsOut(other, figure) || !(disagree(other, figure) || sameNumber(other, figure))) return false;
      // A figure that the claim also gives is a rival only if the two have changed places.
      const isClaimedToo = claim.figures.some((own) => bearsOut(other, own));
      if (isClaimedToo && !passage.figures.some((given) => bearsOut(given, figure))) return false;
      return standsInPlace(claimed, claim, found, passage);
    };
    return [{ kind: "figure", agrees, differs }];
  }

  const rivalries: Rivalry[] = [];
  if (claim.words.every((word) => word.term !== term || word.negated === negated)) {
    rivalries.push({
      kind: "negation",
      agrees: (found) => agrees(found) && found.negated === negated,
      // Word order may move a negation within its clause, so the other clause must have none at all.
      differs: (found) =>
        agrees(found) && (negated ? !found.inNegatedClause : found.negated && !claimed.inNegatedClause),
    });
  }
  if (isCounted(claimed, claim)) {
    const differs: WordTest = (found, passage) =>
      isCounted(found, passage) && !claim.terms.has(found.term) && !passage.terms.has(term);
    rivalries.push({ kind: "unit", agrees, differs });
  }
  if (!claim.words.some(({ hedged }) => hedged) && !/\b(?:can|kann|können)\b/.test(claim.text)) {
    rivalries.push({
      kind: "hedge",
      agrees: (found) => agrees(found) && !found.hedged,
      differs: (found) => agrees(found) && found.hedged,
    });
  }
  if (!claimed.isName || claimed.opens) {
    const differs: WordTest = (found, passage) =>
      areOpposites(term, found.term) && found.negated === negated && standsInPlace(claimed, claim, found, passage);
    rivalries.push({ kind: "direction", agrees, differs });
  }
  if (isNameLike(claimed)) {
    const differs: WordTest = (found, passage) =>
      isNameLike(found) &&
      !claim.terms.has(found.term) &&
      !hasTerm(passage, term) &&
      standsInPlace(claimed, claim, found, passage);
    rivalries.push({ kind: "name", agrees, differs });
  }
  return rivalries;
}

/** A surname goes wherever its first name does, and so says nothing of where that belongs. */
function withoutRestOfName(name: Word, claim: ParsedSentence): ParsedSentence {
  const at = claim.words.indexOf(name);
  const isPart = (word: Word, i: number): boolean =>
    Math.abs(i - at) === 1 && isNameLike(word) && word.clause === name.clause;
  const words = claim.words.filter((word, i) => !isPart(word, i));
  return words.length > 2 ? { ...claim, words } : claim;
}

/** Whether the word says what the number before it counts, as "volts" does in "12 volts". */
function isCounted(word: Word, { words }: ParsedSentence): boolean {
  const figure = words[words.indexOf(word) - 1]?.figure;
  return (
    figure?.kind === "quantity" &&
    figure.counts &&
    figure.end + 1 === word.start &&
    !vocabulary().general.has(word.term)
  );
}
