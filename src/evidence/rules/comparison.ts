// Lays a claim beside its passages and records what they share. What that amounts to is for rules.ts to say.

import type { PageExcerpt } from "../context/excerpt.js";
import type { Finding } from "../page-index.js";
import { bearsOut } from "../wording/compare-figures.js";
import { QUESTION } from "../wording/cues.js";
import type { Figure } from "../wording/figures.js";
import { hasTerm, type ParsedSentence, parseSentence, type Word } from "../wording/parse-sentence.js";
import { type Clash, findClashes } from "./clashes.js";

export interface ComparedPassage {
  excerpt: PageExcerpt;
  sentence: ParsedSentence;
  /** The claim's words that are in the sentence or its title and headings. */
  own: Set<Word>;
  /** Those, and the ones in the sentences on either side. */
  nearby: Set<Word>;
}

export interface Comparison {
  claim: ParsedSentence;
  passages: ComparedPassage[];
  /** The claim's words that are nowhere in the sources. */
  absent: Set<Word>;
  /** Worked out on first use, since a claim that shares too few words needs none. */
  clashes(): Clash[];
}

const SHARED_STEM = 5;
const MAX_EVIDENCE = 3;

export function compare(claim: ParsedSentence, findings: Finding[]): Comparison {
  const passages = findings.flatMap(({ excerpts, language, held }) =>
    excerpts.map((excerpt) => {
      // A question asserts nothing, and can only match another.
      const asserted =
        QUESTION.test(excerpt.evidence.quote) && !QUESTION.test(claim.text) ? "" : excerpt.evidence.quote;
      const context = parseSentence(excerpt.context, language);
      const sentence = { ...parseSentence(asserted, language), above: context.terms };
      const within = (...readings: ParsedSentence[]): Word[] =>
        claim.words.filter((word) => readings.some((reading) => isIn(word, reading, held)));
      const own = new Set(within(sentence, context));
      const nearby = new Set([
        ...own,
        ...within(parseSentence(excerpt.before, language), parseSentence(excerpt.after, language)),
      ]);
      return { excerpt, sentence, own, nearby };
    }),
  );
  const isAbsent = (word: Word): boolean =>
    !passages.some(({ nearby }) => nearby.has(word)) && !findings.some(({ held }) => held.has(word.term));

  let clashes: Clash[] | undefined;
  return {
    claim,
    passages,
    absent: new Set(claim.words.filter(isAbsent)),
    clashes: () =>
      (clashes ??= findClashes(
        claim,
        // A myth neither agrees nor clashes.
        passages.map(({ sentence, excerpt }) => (excerpt.denial ? parseSentence("") : sentence)),
      )),
  };
}

function isIn(word: Word, reading: ParsedSentence, held: ReadonlySet<string>): boolean {
  const { figure, term, text } = word;
  if (figure) return reading.figures.some((found) => bearsOut(withYear(found, figure, held), figure));
  if (hasTerm(reading, term)) return true;
  if (/^[A-Z]{2,6}s?$/.test(text)) return initialsOf(reading).includes(text.replace(/s$/, ""));
  return !word.isName && term.length >= SHARED_STEM && reading.words.some((other) => isKin(term, other.term));
}

/** News gives the year once and then leaves it out of its dates. */
function withYear(found: Figure, claimed: Figure, held: ReadonlySet<string>): Figure {
  if (found.kind !== "date" || claimed.kind !== "date" || found.year || !claimed.month) return found;
  return held.has(String(claimed.year)) ? { ...found, year: claimed.year } : found;
}

function initialsOf({ words }: ParsedSentence): string {
  return words.map(({ text }) => (/^\p{Lu}/u.test(text) ? text[0] : " ")).join("");
}

/** Words of one family that the stemmer keeps apart: "produce" and "production". */
function isKin(term: string, other: string): boolean {
  return (
    other.length >= SHARED_STEM &&
    (term.startsWith(other) || other.startsWith(term)) &&
    Math.abs(term.length - other.length) <= 3
  );
}

/** The passage that shares most with the claim, then those that add most. */
export function passagesToShow({ passages }: Comparison): ComparedPassage[] {
  const shown: ComparedPassage[] = [];
  const asserted = passages.toSorted((a, b) => Number(!b.excerpt.denial) - Number(!a.excerpt.denial));
  const covered = new Set<Word>();
  const gain = ({ own }: ComparedPassage): number =>
    [...own].reduce((sum, word) => sum + (covered.has(word) ? 0 : word.figure ? 2 : 1), 0);
  while (shown.length < MAX_EVIDENCE) {
    const [next] = asserted.toSorted((a, b) => gain(b) - gain(a));
    if (!next || gain(next) < (shown.length === 0 ? 1 : 2)) break;
    shown.push(next);
    for (const word of next.own) covered.add(word);
  }
  return shown;
}
