// Whether two sentences speak of the same thing. Wherever that is in doubt, they are taken not to.
import type { Evidence } from "../state/result.js";
import { guessLanguage } from "../text/language.js";
import { splitSentences } from "../text/sentences.js";
import { similarity } from "../text/terms.js";
import { CONDITION, holds } from "./wording/cues.js";
import { type ParsedSentence, parseSentence, type Word } from "./wording/parse-sentence.js";
import { areOpposites, contentTerms } from "./wording/vocabulary.js";

export type QuotedStatement = Evidence & { url: string; title: string; heading?: string };

/** One sentence of a statement. */
export interface Assertion {
  statement: QuotedStatement;
  reading: ParsedSentence;
  /** The words that say what it is about: no figures, and no verbs of measuring or reporting. */
  subject: Word[];
  /** Its title and heading. */
  setting: ParsedSentence;
  heading: Set<string>;
}

const MAX_SENTENCE_LENGTH = 500;
const NEUTRAL = `stand stood measure reach amount estimate record count report state show find put list figure official
  officially number people come data survey study census source actually fact`;
const ATTRIBUTION = /^According to [^,]{1,80}, |, according to [^,]{1,80}$/;
/** Its subject is in some earlier sentence, or it is an example or an order. */
const LEANS_ON_CONTEXT =
  /^(?:it|its|they|their|he|she|his|her|es|er|sie|otherwise|then|here|see|for example)\b|\b(?:this|these|those|such|above|below|following|dies\w{0,2})\b|^[它其这该]|[:?|]$/i;
/** Manuals give hundreds of defaults, and name the setting somewhere above. */
const UNNAMED_DEFAULT = /^(?!.*\w_\w).*\bdefault/i;
/** Small words that are no terms, and yet change the subject. */
const QUALIFIER =
  /\b(?:before|after|since|until|per|each|every|more|less|most|least|on|off|up|down|all|some|only|other|will|would|when|while)\b|(?<!amounted|amounts|came|comes) (?:to|from)(?= \W?\d)/gi;
const PREPOSITION = /\b(?:of|in|for|from|among|with|at|by|to|on)(?: the| an?)? $/;
const MAX_EXTRA_WORDS = 2;

export function assertionsOf(statement: QuotedStatement): Assertion[] {
  const neutral = new Set(contentTerms(NEUTRAL));
  const { quote, title, heading = "" } = statement;
  const setting = parseSentence(`${title.slice(0, 200)}; ${heading.slice(0, 200)}`);
  return splitSentences(quote).flatMap(({ text }) => {
    if (
      text.length > MAX_SENTENCE_LENGTH ||
      LEANS_ON_CONTEXT.test(text) ||
      UNNAMED_DEFAULT.test(text) ||
      holds(CONDITION, text)
    )
      return [];
    const reading = parseSentence(text.replace(ATTRIBUTION, ""), guessLanguage(quote));
    const subject = reading.words.filter(({ figure, term }) => !figure && !neutral.has(term));
    if (subject.length < 2 || reading.words.some(({ hedged }) => hedged)) return [];
    return { statement, reading, subject, setting, heading: new Set(contentTerms(heading.slice(0, 200))) };
  });
}

export function haveSameSubject(a: Assertion, b: Assertion): boolean {
  const [onlyInA, onlyInB] = [extraWords(a, b), extraWords(b, a)];
  if (onlyInA.length > 0 && onlyInB.length > 0) return false;
  const [longer, extra] = onlyInA.length > 0 ? [a, onlyInA] : [b, onlyInB];
  if (extra.length > MAX_EXTRA_WORDS || extra.some((word) => narrows(word, longer.reading))) return false;
  if (longer.subject.length - extra.length < Math.max(2, 2 * extra.length)) return false;
  return qualifiersOf(a) === qualifiersOf(b) && haveSameSetting(a, b);
}

export function hasOpposite({ subject }: Assertion, term: string): boolean {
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

function haveSameSetting(a: Assertion, b: Assertion): boolean {
  const bothHave = (pick: (one: Assertion) => string[]): boolean => {
    const [ours, theirs] = [pick(a), pick(b)];
    return ours.some((key) => !theirs.includes(key)) && theirs.some((key) => !ours.includes(key));
  };
  const above = (test: (word: Word) => boolean) => (one: Assertion) =>
    one.setting.words
      .filter((word) => test(word) && !one.reading.terms.has(word.term))
      .map(({ term, text }) => term || text);

  // The reports of two years, the manuals of two versions, the pages of two functions.
  const isDated = a.reading.figures.some(({ kind }) => kind === "date");
  if (!isDated && bothHave(above(({ figure, text }) => figure !== undefined && /\d{4}|\d\.\d/.test(text))))
    return false;
  if (bothHave(above(({ text }) => /_|\p{Ll}\p{Lu}/u.test(text)))) return false;

  const namesItsSubject = a.subject.some(
    ({ isName, opens, text, term }) =>
      isName &&
      b.reading.terms.has(term) &&
      (opens ? text !== text.toUpperCase() : /\p{Ll}/u.test(text) || a.subject[0]?.term === term),
  );
  const isDefinite = /^(?:the|der|die|das) \p{Ll}/iu.test(a.reading.text) && !namesItsSubject;
  const isTemplate = similarity(a.setting.terms, b.setting.terms) >= 0.3 || similarity(a.heading, b.heading) === 1;
  const names = above(({ isName, text }) => isName && text.length > 1);
  const settingsDiffer = isTemplate ? names(a).join() !== names(b).join() : bothHave(names);
  return !settingsDiffer || namesItsSubject || !(isDefinite || isTemplate || a.subject.length < 4);
}
