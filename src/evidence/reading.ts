import { DENIAL, HEDGE, NEGATION } from "./cues.js";
import { type Figure, readFigures } from "./figures.js";
import { contentTerms, plainNames } from "./vocabulary.js";

/** A content word, or a figure, in its place in a sentence. */
export interface Word {
  /** Empty for a figure. */
  term: string;
  text: string;
  start: number;
  figure?: Figure;
  /** Capitalised, or shaped like an identifier. */
  isName: boolean;
  /** The first word of its sentence, whose capital may mean nothing. */
  opens: boolean;
  /** Which clause it stands in, from 0. */
  clause: number;
  /** A negation or denial bears on it. */
  negated: boolean;
  inNegatedClause: boolean;
  hedged: boolean;
}

/** A sentence as the rules see it. */
export interface Reading {
  words: Word[];
  terms: Set<string>;
  figures: Figure[];
  text: string;
}

const WORD = /[\p{L}\p{N}][\p{L}\p{M}\p{N}_]*/gu;
const FOOTNOTE = /\[\^?\d{1,4}\]/g;
const CLAUSE_BREAK =
  /[;:()—，；。]|[.!?,] | (?:and|but|while|whereas|although|though|because|which|who|when|so|und|aber|während|sondern) /g;
const NAME = /\p{Lu}|\p{L}[_\d]/u;
// A capital that opens a sentence makes no name of a word with an ending like these.
const ORDINARY_OPENER =
  /^\p{Lu}\p{Ll}{2,}(?:ly|ing|ed|[ts]ions?|ments?|ists|ers|ors|ies|ity|ness|ive|ous|ful|able|[ae]nts|ts|ms)$/u;
const HAS_KANA = /[\p{Script=Hiragana}\p{Script=Hangul}]/u;
/** How many content words a negation reaches. */
const REACH = 2;

export function readSentence(sentence: string, language?: string): Reading {
  const text = plainNames(sentence).replace(FOOTNOTE, blank);
  const figures = readFigures(text, language);
  const negations = [...text.matchAll(NEGATION)];
  let bare = text.replace(NEGATION, blank);
  for (const { start, end } of figures) bare = bare.slice(0, start) + " ".repeat(end - start) + bare.slice(end);

  const breaks = [...text.matchAll(CLAUSE_BREAK)].map(({ index }) => index);
  const clauseAt = (offset: number): number => breaks.findLastIndex((start) => start < offset) + 1;
  const opening = text.search(/[\p{L}\p{N}]/u);
  const wordAt = (start: number, text: string, term: string, figure?: Figure): Word => {
    const isName = !figure && NAME.test(text) && !(start === opening && ORDINARY_OPENER.test(text));
    return {
      term,
      text,
      start,
      figure,
      isName,
      opens: start === opening,
      clause: clauseAt(start),
      negated: false,
      inNegatedClause: false,
      hedged: false,
    };
  };
  const words = [
    ...[...bare.matchAll(WORD)].flatMap(({ 0: word, index }) =>
      contentTerms(word).map((term) => wordAt(index, word, term)),
    ),
    ...figures.map((figure) => wordAt(figure.start, figure.text, "", figure)),
  ].sort((a, b) => a.start - b.start);

  const clauseAround = (offset: number): Word[] => words.filter(({ clause }) => clause === clauseAt(offset));
  for (const { 0: cue, index } of negations) {
    for (const word of scopeOf(cue, index, clauseAround(index))) word.negated = true;
  }
  for (const { index } of text.matchAll(DENIAL)) for (const word of clauseAround(index)) word.negated = !word.negated;
  for (const { index } of text.matchAll(HEDGE)) {
    for (const word of scopeOf("", index, clauseAround(index))) word.hedged = true;
  }
  const negatedClauses = new Set(words.filter(({ negated }) => negated).map(({ clause }) => clause));
  for (const word of words) word.inNegatedClause = negatedClauses.has(word.clause);
  return { words, terms: new Set(words.map(({ term }) => term).filter(Boolean)), figures, text };
}

function blank(text: string): string {
  return " ".repeat(text.length);
}

/** The words after a negation; those before it where it ends its clause, as in German and Japanese. */
function scopeOf(cue: string, offset: number, clause: Word[]): Word[] {
  const after = clause.filter(({ start }) => start > offset);
  if (after.length > 0 && !HAS_KANA.test(cue)) return after.slice(0, cue.endsWith("-") ? 1 : REACH);
  return clause.filter(({ start }) => start < offset).slice(-REACH);
}
