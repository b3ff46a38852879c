// Whether two sentences are so alike that rules may call their one difference a conflict. In doubt, they are not.
import type { Conflict } from "../../state/result.js";
import type { ParsedSentence, Word } from "../wording/parse-sentence.js";
import { areOpposites } from "../wording/vocabulary.js";
import type { Assertion } from "./assertion.js";

/** Small words that are no terms, and yet change the subject. */
const QUALIFIER =
  /\b(?:before|after|since|until|per|each|every|more|less|most|least|on|off|up|down|all|some|only|other|will|would|when|while)\b|(?<!amounted|amounts|came|comes) (?:to|from)(?= \W?\d)/gi;
const PREPOSITION = /\b(?:of|in|for|from|among|with|at|by|to|on)(?: the| an?)? $/;
const MAX_EXTRA_WORDS = 2;
const SUBJECT_PAIRS = /^(?:north|south|east|west|import|export|m..imum|[a-z]+est)$/;

export function differOnlyInThat(a: Assertion, b: Assertion, kind: Conflict["kind"]): boolean {
  const [onlyInA, onlyInB] = [extraWords(a, b), extraWords(b, a)];
  if (onlyInA.length > 0 && onlyInB.length > 0) return false;
  const [longer, extra] = onlyInA.length > 0 ? [a, onlyInA] : [b, onlyInB];
  if (extra.length > MAX_EXTRA_WORDS || extra.some((word) => narrows(word, longer.reading))) return false;
  if (longer.subject.length - extra.length < Math.max(2, 2 * extra.length)) return false;
  return qualifiersOf(a) === qualifiersOf(b) && (kind !== "fact" || isSameButTurned(a, b));
}

export function opposedWords(a: Assertion, b: Assertion): string[] {
  return [...a.reading.terms].filter((term) => !b.reading.terms.has(term) && hasOpposite(b, term));
}

/** The same words in the same order, so that "A is faster than B" is not set against "B is slower than A". */
function isSameButTurned(a: Assertion, b: Assertion): boolean {
  const common = (one: Assertion, other: Assertion): string =>
    one.subject.flatMap(({ term }) => (other.reading.terms.has(term) ? term : [])).join();
  // "Northern Spain" and "southern Spain", like "imports" and "exports", are two subjects.
  const isPredicate = opposedWords(a, b).every(
    (term) => a.subject.findIndex((word) => word.term === term) > 0 && !SUBJECT_PAIRS.test(term),
  );
  const areSentences = [a, b].every(({ reading }) => /[.!。]\W{0,3}$/.test(reading.text));
  return areSentences && isPredicate && common(a, b) === common(b, a);
}

function hasOpposite({ subject }: Assertion, term: string): boolean {
  return subject.some((word) => !word.isName && areOpposites(word.term, term));
}

/** The words of one that the other has neither in its sentence nor above it, opposites aside. */
function extraWords(one: Assertion, other: Assertion): Word[] {
  const lastClause = Math.max(
    ...one.reading.words.map(({ term, figure, clause }) => (figure || other.reading.terms.has(term) ? clause : 0)),
  );
  return one.subject.filter(({ term, isName, clause }) => {
    if (other.reading.terms.has(term) || hasOpposite(other, term)) return false;
    // A remark that is tacked on does not change what came before.
    const isRemark = clause > lastClause && /, (?:which|making|and|but)\b/.test(one.reading.text);
    return !isRemark && !(isName && other.setting.terms.has(term));
  });
}

/** "Urban population" and "revenue from licences" are less than "population" and "revenue". */
function narrows(word: Word, { words, text }: ParsedSentence): boolean {
  const at = words.indexOf(word);
  const touches = (left?: Word, right?: Word): boolean =>
    left !== undefined && right !== undefined && !right.figure && right.start - left.start - left.text.length <= 1;
  return (
    word.isName ||
    touches(word, words[at + 1]) ||
    touches(words[at - 1], word) ||
    PREPOSITION.test(text.slice(0, word.start))
  );
}

function qualifiersOf({ reading }: Assertion): string {
  // In "on 5 May" it is only grammar.
  const text = reading.text.replace(/\bon (?=\d|\p{Lu}\p{Ll}+ \d)/gu, "").toLowerCase();
  return [...new Set(text.match(QUALIFIER))].sort().join();
}
