import { createSizedCache } from "../../common/sized-cache.js";
import { DENIAL, HEDGE, NEGATION } from "./cues.js";
import { type Figure, readFigures } from "./figures.js";
import { contentTerms, plainNames, vocabulary } from "./vocabulary.js";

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
export interface ParsedSentence {
  words: Word[];
  terms: Set<string>;
  figures: Figure[];
  text: string;
  /** The terms of the title and headings above it. */
  above?: ReadonlySet<string>;
}

const WORD = /[\p{L}\p{N}][\p{L}\p{M}\p{N}_]*/gu;
const FOOTNOTE = /\[\^?\d{1,4}\]/g;
const CLAUSE_BREAK =
  /[;:()—，；。]|[.!?,] | (?:and|but|while|whereas|although|though|because|which|who|when|so|und|aber|während|sondern) /g;
const NAME = /\p{Lu}|\p{L}[_\d]/u;
// A capital that opens a sentence makes no name of a word with an ending like these.
const ORDINARY_OPENER =
  /^\p{Lu}\p{Ll}{2,}(?:ly|ing|ed|[ts]ions?|ments?|ists|ers|ors|ies|ity|ness|ive|ous|ful|able|[ae]nts|ts|ms)$/u;
const DENIES_WHAT_FOLLOWS =
  /^ (?:\w+ ){0,2}(?:evidence|proof|sign|indication|true|mean|show|shown|prove|proven|find|found) that /;
// The German article, which is no stop word because it is an English verb.
const DIE = /\b[Dd]ie(?= (?:\p{Ll}+e[nr]? )?\p{Lu})/gu;
const HAS_KANA = /[\p{Script=Hiragana}\p{Script=Hangul}]/u;
/** How many content words a negation reaches. */
const REACH = 2;
const MAX_CACHED_CHARACTERS = 400_000;

/** Titles, headings and much-cited sentences come up for claim after claim. */
const cached = createSizedCache<ParsedSentence>(MAX_CACHED_CHARACTERS);

/** The result is shared, and must not be changed. */
export function parseSentence(sentence: string, language?: string): ParsedSentence {
  const key = `${language} ${sentence}`;
  // A sentence is a view of its whole page; a copy lets that page be freed.
  return cached.get(key) ?? cached.set(key, parse(structuredClone(sentence), language), key.length);
}

function parse(sentence: string, language?: string): ParsedSentence {
  const text = plainNames(sentence).replace(FOOTNOTE, blank);
  const figures = readFigures(text, language);
  const negations = [...text.matchAll(NEGATION)];
  let bare = text.replace(NEGATION, blank).replace(DIE, blank);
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
    const clause = clauseAround(index);
    const deniesAll = DENIES_WHAT_FOLLOWS.test(text.slice(index + cue.length, index + cue.length + 60));
    for (const word of deniesAll ? clause.filter(({ start }) => start > index) : scopeOf(cue, index, clause))
      word.negated = true;
  }
  for (const { index } of text.matchAll(DENIAL)) for (const word of clauseAround(index)) word.negated = !word.negated;
  for (const { index } of text.matchAll(HEDGE)) {
    for (const word of scopeOf("", index, clauseAround(index))) word.hedged = true;
  }
  const negatedClauses = new Set(words.filter(({ negated }) => negated).map(({ clause }) => clause));
  for (const word of words) word.inNegatedClause = negatedClauses.has(word.clause);
  return { words, terms: new Set(words.map(({ term }) => term).filter(Boolean)), figures, text };
}

/** Whether the term is a pair of characters, from a script without spaces or capitals. */
function isPair(term: string): boolean {
  return /[\p{Script=Han}\p{Script=Katakana}]/u.test(term);
}

/** A pair that straddles two words is lost when a particle comes between them, so its characters stand for it. */
export function hasTerm({ terms, text }: ParsedSentence, term: string): boolean {
  return terms.has(term) || (isPair(term) && [...term].every((character) => text.includes(character)));
}

/** Scripts without capitals do not mark their names, so any of their words may be one. */
export function isNameLike({ isName, term }: Word): boolean {
  return (isName && !vocabulary().general.has(term)) || isPair(term);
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
