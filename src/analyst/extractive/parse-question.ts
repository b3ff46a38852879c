import { guessLanguage } from "../../text/language.js";
import { terms } from "../../text/terms.js";
import { type AnswerKind, kindOf } from "./answer-kind.js";
import { MAKING_WORDS, makerAskedFor } from "./makers.js";
import { findNames } from "./names.js";
import { headsOf, stemmerFor } from "./stems.js";
import { aspectOf, inManualWords, UNSPACED_FILLER, vocabulary } from "./vocabulary.js";

/** One word of a question. */
export interface Keyword {
  word: string;
  /** Several for an identifier, or for a word of Chinese or Japanese. */
  terms: string[];
  synonyms: string[];
  /** 1 for an ordinary word. */
  weight: number;
  /** Part of a name, or an identifier: nothing else can stand for it. */
  exact: boolean;
}

/** A question, read for what an answer must hold. */
export interface ParsedQuestion {
  text: string;
  kind: AnswerKind;
  keywords: Keyword[];
  names: string[];
  /** It wants a fact about named things, which may take several sources, each naming the next. */
  followsNames: boolean;
  /** The terms of any text, in the form that `keywords` has them. */
  termsOf(text: string): string[];
  /** The same as a set, remembered, since headings and paragraphs are looked at again for each sentence. */
  termsIn(text: string): ReadonlySet<string>;
}

const WORD = /\p{N}+(?:[.,]\p{N}+)+|[\p{L}\p{N}][\p{L}\p{M}\p{N}_]*/gu;
const UNSPACED = /[\p{Script=Han}\p{Script=Katakana}\p{Script=Thai}]/u;
const IDENTIFIER = /_|^\p{Ll}+\p{Lu}/u;
const HOW_TO = /\bhow (?:to|\w+ (?:I|we|you)) (\w+) ((?:\S+ ){0,2})/i;
const ACTOR = /^how do(?:es)? (?:the|an?) (\w+) (?:treat|handle|deal with) /i;
const BEFORE_SETTING = ["in", "on", "with", "for", "using", "does", "can"];
const FACTUAL: AnswerKind[] = ["amount", "date", "other"];
const MAX_KEYWORDS = 60;
const WEIGHTS = { light: 0.35, modifier: 0.5, plain: 1, verb: 1.3, name: 1.7, aspect: 2, identifier: 2.5 };
const SYNONYM = 0.8;

export function parseQuestionText(text: string): ParsedQuestion {
  const language = guessLanguage(text) ?? "en";
  const termsOf = stemmerFor(language);
  // German gives every noun a capital.
  const names = language === "de" ? [] : namesIn(text);
  const keywords = new Map<string, Keyword>();
  for (const word of wordsOf(text)) {
    const key = termsOf(word).join(" ");
    if (key && !keywords.has(key) && keywords.size < MAX_KEYWORDS) keywords.set(key, weigh(word, text, names, termsOf));
  }
  if (language === "de") for (const [key, keyword] of keywords) keyword.synonyms.push(...headsOf(key));

  const kind = kindOf(text);
  const followsNames = language === "en" && FACTUAL.includes(kind) && isAboutNames(text, names);
  const making = followsNames ? undefined : keywords.get(termsOf(makerAskedFor(text)?.verb ?? "").join(" "));
  if (making) making.synonyms = termsOf(MAKING_WORDS);
  return {
    text,
    kind,
    names,
    termsOf,
    termsIn: memoize(termsOf),
    keywords: [...keywords.values()],
    followsNames,
  };
}

function memoize(termsOf: ParsedQuestion["termsOf"]): ParsedQuestion["termsIn"] {
  const known = new Map<string, ReadonlySet<string>>();
  return (text) => {
    const found = known.get(text) ?? new Set(termsOf(text));
    known.set(text, found);
    return found;
  };
}

/** Names such as "PostgreSQL" and "HTTP", and talk of "my" things, belong to questions that a manual answers. */
function isAboutNames(question: string, names: string[]): boolean {
  if (/\b(?:(?:do|can|should|if|when) (?:I|we|you)|my|our)\b/.test(question)) return false;
  const isNested = /\w (?:who|whose|where|that)\b/.test(question);
  return names.some((name) => isNested || /\s|^\p{Lu}\P{Lu}+$/u.test(name.replace(/^[A-Z ]+$/, "")));
}

function namesIn(question: string): string[] {
  // An order or a bare topic opens with a capital that marks no name.
  const isSentence = /\b(?:who|whom|whose|what|which|where|when|how)\b|:/i.test(question);
  const plain = isSentence ? question : question.replace(/^\p{Lu}(?=\p{Ll}+ \P{Lu})/u, (first) => first.toLowerCase());
  return findNames(plain.replace(/^(?:Tell|Explain|Describe|Compare|Name|List|Give|Summari[sz]e)\b/, ""));
}

function wordsOf(question: string): string[] {
  const words = inManualWords(question.normalize("NFKC")).replace(UNSPACED_FILLER, " ").match(WORD) ?? [];
  return words
    .flatMap((word) => (UNSPACED.test(word) ? segment(word) : word))
    .filter((word) => !vocabulary().asking.has(word.toLowerCase()));
}

/** Terms are character pairs, so single characters are read together, and a lone one with the word before it. */
function segment(run: string): string[] {
  // The dictionary cuts loan words into syllables.
  const loans = run.split(/([\p{Script=Katakana}ー]+)/u).filter(Boolean);
  if (loans.length > 1 || /^\p{Script=Katakana}/u.test(run)) return loans.length > 1 ? loans.flatMap(segment) : loans;
  const pieces = [...new Intl.Segmenter("zh", { granularity: "word" }).segment(run)].map((piece) => piece.segment);
  const isSingle = (piece = ""): boolean => piece.length === 1 && UNSPACED.test(piece);
  const words: string[] = [];
  for (const [i, piece] of pieces.entries()) {
    const last = words.at(-1) ?? "";
    const isLone = isSingle(piece) && (isSingle(pieces[i - 1]) || !isSingle(pieces[i + 1]));
    if (UNSPACED.test(last) && UNSPACED.test(piece) && (isLone || isSingle(last))) words[words.length - 1] += piece;
    else words.push(piece);
  }
  return words;
}

function weigh(word: string, question: string, names: string[], termsOf: ParsedQuestion["termsOf"]): Keyword {
  const [term = ""] = terms(word);
  const nameLength = names.map(terms).find((name) => name.includes(term))?.length;
  const exact = { word, terms: termsOf(word), synonyms: [], exact: true };
  if (IDENTIFIER.test(word)) return { ...exact, weight: WEIGHTS.identifier };
  // A long name says more than a short one, but not in proportion.
  if (nameLength) return { ...exact, weight: WEIGHTS.name / nameLength ** 0.4 };
  const { light, synonyms } = vocabulary();
  // A page on what "the parser" does speaks of parsing, and takes the parser for granted.
  if (word === ACTOR.exec(question)?.[1])
    return { ...exact, synonyms: termsOf(word.replace(/[eo]r$/, "ing")), weight: WEIGHTS.modifier, exact: false };
  return {
    word,
    terms: termsOf(word),
    synonyms: termsOf(synonyms.get(term)?.join(" ") ?? ""),
    weight: light.has(term) ? WEIGHTS.light : roleWeight(word, question),
    exact: false,
  };
}

/** In "How do I retry failed requests?" the verb is the subject, and "failed" only colours the noun. */
function roleWeight(word: string, question: string): number {
  const [, verb, object = ""] = HOW_TO.exec(question) ?? [];
  if (word === verb) return WEIGHTS.verb;
  if (aspectOf(word)) return WEIGHTS.aspect;
  return /(?:ed|ing)$/.test(word) && object.includes(`${word} `) ? WEIGHTS.modifier : WEIGHTS.plain;
}

/** How fully a text's terms hold a keyword, from 0 to 1. */
export function presence({ word, terms: wanted, synonyms }: Keyword, found: ReadonlySet<string>): number {
  const share = wanted.filter((term) => found.has(term)).length / wanted.length;
  const isUnspaced = UNSPACED.test(word);
  if (isUnspaced ? share === 1 : found.has(wanted[0] ?? "")) return 1;
  if (synonyms.some((term) => found.has(term))) return SYNONYM;
  return isUnspaced ? share ** 2 : share / 2;
}

/** On postgresql.org, or in a folder named so, "in PostgreSQL" goes without saying. */
export function askedAt(parsed: ParsedQuestion, url: string): ParsedQuestion {
  const setting = new Set(parsed.termsOf(url.replace(/[^/]*$/, "")));
  const spaced = ` ${parsed.text.toLowerCase()}`;
  const keywords = parsed.keywords.filter(({ word, terms: [term = ""] }) => {
    const isSetting = BEFORE_SETTING.some((lead) => spaced.includes(` ${lead} ${word.toLowerCase()}`));
    return !(isSetting && setting.has(term));
  });
  return keywords.some(({ weight }) => weight > WEIGHTS.light) ? { ...parsed, keywords } : parsed;
}

/** The share of a question that is met, given how fully each keyword is. */
export function shareOf(parsed: ParsedQuestion, met: (keyword: Keyword) => number): number {
  let whole = 0;
  let part = 0;
  for (const keyword of parsed.keywords) {
    whole += keyword.weight;
    part += keyword.weight * met(keyword);
  }
  return whole > 0 ? part / whole : 0;
}

export function shareIn(parsed: ParsedQuestion, text: string): number {
  return shareOf(parsed, (keyword) => presence(keyword, parsed.termsIn(text)));
}

export function queryOf(keywords: Keyword[]): string {
  return keywords.map(({ word }) => word).join(" ");
}
