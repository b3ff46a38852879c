// Whether two sentences speak of the same thing, at the same time and under the same conditions.
import { similarity } from "../../text/terms.js";
import { limitsIn } from "../context/limits.js";
import type { ParsedSentence, Word } from "../wording/parse-sentence.js";
import { areOpposites } from "../wording/vocabulary.js";
import type { Assertion } from "./assertion.js";

/** "unclear" takes a reader to settle. */
export type Sameness = "same" | "unclear" | "different";

/** Its subject is in some earlier sentence, or it is an example or an order. */
const LEANS_ON_CONTEXT =
  /^(?:its?|they|their|he|she|his|her|es|er|sie|otherwise|then|here|see|for example)\b|\b(?:this|these|those|such|above|below|following|dies\w{0,2})\b|^[它其这该]|[:|]$| \| /i;
/** Manuals give hundreds of defaults, and name the setting somewhere above. */
const UNNAMED_DEFAULT = /^(?!.*\w_\w).*\bdefault/i;
const IS_DEFINITE = /^(?:the|der|die|das) /i;
const PRONOUN = /^(?:it|he|she) /i;
const IDENTIFIER = /_|\p{Ll}\p{Lu}/u;

/** `isOverDate` says that the dates are what is in dispute, and so do not tell the cases apart. */
export function samenessOf(a: Assertion, b: Assertion, isOverDate: boolean): Sameness {
  const answers = [namesOf(a, b), isOverDate ? "same" : timesOf(a, b), limitsOf(a, b), settingsOf(a, b)];
  if (answers.includes("different")) return "different";
  return answers.includes("unclear") ? "unclear" : "same";
}

/** From what each has that the other lacks. */
function bySides(ours: boolean, theirs: boolean, oneSided: Sameness): Sameness {
  if (ours && theirs) return "different";
  return ours || theirs ? oneSided : "same";
}

function knows({ reading, setting, previous }: Assertion, { term }: Word): boolean {
  return [reading, setting, previous].some(({ terms }) => terms.has(term));
}

/** Two bridges are two subjects. Two founders of one firm are a disagreement, and stand after the verb. */
function namesOf(a: Assertion, b: Assertion): Sameness {
  const hasOwnSubject = (one: Assertion, other: Assertion): boolean => {
    const verb = one.subject.findIndex((word) => !word.isName && other.reading.terms.has(word.term));
    const isOwn = (word: Word, i: number): boolean => word.isName && (i < verb || IDENTIFIER.test(word.text));
    return one.subject.some(
      (word, i) => isOwn(word, i) && !other.reading.terms.has(word.term) && !isOpposed(word, other),
    );
  };
  const isStranger = (one: Assertion, other: Assertion): boolean =>
    one.subject.some((word) => word.isName && IDENTIFIER.test(word.text) && !knows(other, word));
  const sharesName = namesItsSubject(a, b) || namesItsSubject(b, a);
  const hasOwnName = (one: Assertion, other: Assertion): boolean =>
    one.subject.some((word) => word.isName && !word.opens && !knows(other, word));
  if (hasOwnSubject(a, b) && hasOwnSubject(b, a)) return "different";
  if (!sharesName && hasOwnName(a, b) && hasOwnName(b, a)) return "different";
  return bySides(isStranger(a, b), isStranger(b, a), "unclear");
}

function isOpposed({ term }: Word, { subject }: Assertion): boolean {
  return subject.some((word) => areOpposites(word.term, term));
}

function namesItsSubject(one: Assertion, other: Assertion): boolean {
  return one.subject.some(
    ({ isName, opens, text, term }) =>
      isName &&
      other.reading.terms.has(term) &&
      (opens ? text !== text.toUpperCase() : /\p{Ll}/u.test(text) || one.subject[0]?.term === term),
  );
}

/** A sentence's year or version is its own, else that of the sentence before, else that of its headings. */
function timesOf(a: Assertion, b: Assertion): Sameness {
  const timesIn = ({ figures }: ParsedSentence): string[] =>
    figures.flatMap((figure) => {
      if (figure.kind === "date") return figure.year ? String(figure.year) : [];
      return figure.kind === "code" ? figure.text : [];
    });
  const [ours = [], theirs = []] = [a, b].map(({ reading, previous, setting }) =>
    [reading, previous, setting].map(timesIn).find((times) => times.length > 0),
  );
  if (ours.length > 0 && theirs.length > 0) return ours.some((time) => theirs.includes(time)) ? "same" : "different";
  return [a, b].some(({ reading }) => timesIn(reading).length > 0) ? "unclear" : "same";
}

function limitsOf(a: Assertion, b: Assertion): Sameness {
  const kindsOnlyIn = ({ reading }: Assertion, other: Assertion): string[] =>
    limitsIn(reading).flatMap(({ kind, start, end }) => {
      const words = reading.words.filter((word) => word.start > start && word.start < end && !word.figure);
      // With no comma to end it, a scope runs on into the statement itself, so only its two ends are compared.
      const telling = kind === "scope" ? [...words.slice(0, 1), ...words.slice(-1)] : words;
      return kind === "share" || telling.some(({ term }) => !other.reading.terms.has(term)) ? kind : [];
    });
  const [ours, theirs] = [kindsOnlyIn(a, b), kindsOnlyIn(b, a)];
  const isMere = [...ours, ...theirs].every((kind) => kind === "scope");
  return bySides(ours.length > 0, theirs.length > 0, isMere ? "same" : "unclear");
}

/** "The minimum wage" is that of whatever place was named before or above it. */
function settingsOf(a: Assertion, b: Assertion): Sameness {
  const namesIn = (pick: (one: Assertion) => ParsedSentence, test = (_: Word): boolean => true): boolean[] =>
    [a, b].map((one) => {
      const other = one === a ? b : a;
      return pick(one).words.some((word) => word.isName && word.text.length > 1 && test(word) && !knows(other, word));
    });
  const above = ({ setting }: Assertion): ParsedSentence => setting;
  // The pages of two functions.
  if (namesIn(above, ({ text }) => IDENTIFIER.test(text)).every(Boolean)) return "different";

  const leans = ({ reading: { text } }: Assertion, other: Assertion): boolean =>
    UNNAMED_DEFAULT.test(text) ||
    (LEANS_ON_CONTEXT.test(text) && !(PRONOUN.test(text) && isAbout(other, a === other ? b : a)));
  const isLeaning = leans(a, b) || leans(b, a);
  const isNamed = namesItsSubject(a, b) || isAbout(a, b) || isAbout(b, a);
  if (isNamed) return isLeaning ? "unclear" : "same";

  const isDefinite = [a, b].some(({ reading }) => IS_DEFINITE.test(reading.text));
  const isTemplate = similarity(a.setting.terms, b.setting.terms) >= 0.3;
  const isShort = Math.min(a.subject.length, b.subject.length) < 3;
  if ((isDefinite || isLeaning) && namesIn(({ previous }) => previous).every(Boolean)) return "different";
  const differing = namesIn(above);
  if (isTemplate && differing.every(Boolean)) return "different";
  return isLeaning || (differing.every(Boolean) && (isDefinite || isShort)) ? "unclear" : "same";
}

/** Whether one opens with a name that the other's page is about, and the other says only "it". */
function isAbout({ subject: [first] }: Assertion, { reading, setting, previous }: Assertion): boolean {
  const antecedent = previous.words[0] ?? setting.words[0];
  return PRONOUN.test(reading.text) && first?.isName === true && first.term === antecedent?.term;
}
