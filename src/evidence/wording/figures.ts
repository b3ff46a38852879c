import { guessLanguage } from "../../text/language.js";
import { LETTER_SCALES, MEASURES, type Measure, MONTHS, NUMBER_WORDS, patternOf, SCALES } from "./measures.js";
import { contentTerms, vocabulary } from "./vocabulary.js";

interface TextRange {
  text: string;
  start: number;
  end: number;
}

export interface Quantity extends TextRange {
  kind: "quantity";
  value: number;
  /** The worth of its last stated digit: 100,000 for "1.2 million". */
  step: number;
  measure?: Measure;
  /** It has no known unit, and a word follows that says what it counts. */
  counts: boolean;
  bound?: "about" | "over" | "under";
}

export interface Day extends TextRange {
  kind: "date";
  year?: number;
  month?: number;
  day?: number;
}

/** A version or an address such as 15.4.1, which is equal or not. */
export interface Code extends TextRange {
  kind: "code";
  /** It says where something is written, as in "section 6.5", and measures nothing. */
  isSection?: true;
}

export type Figure = Quantity | Day | Code;

const EDGE = String.raw`(?<![\p{Script=Latin}\d_]|\d[.,])`;
const MONTH = `(?<month>${patternOf(MONTHS.keys())})`;
const YEAR = String.raw`(?<year>[12]\d{3})(?!\d)`;
const DAY = String.raw`(?<day>[0-3]?\d)(?:st|nd|rd|th)?(?![\d%]|[.,]\d)`;
const DATES = [
  String.raw`${YEAR}[-/](?<month>[01]\d)[-/](?<day>[0-3]\d)(?!\d)`,
  String.raw`(?<day>[0-3]?\d)\.(?<month>[01]?\d)\.${YEAR}`,
  String.raw`(?:${YEAR} ?[年년] ?)?(?<month>1?\d) ?[月월](?: ?${DAY} ?[日号일])?`,
  String.raw`${DAY}\.? (?:of |de )?${MONTH}(?:\.?,? (?:de )?${YEAR})?`,
  String.raw`${MONTH}\.? ${DAY}(?:,? ${YEAR})?`,
  String.raw`${MONTH}\.?,? (?:of )?${YEAR}`,
  `(?<=(?:in|since|until|by|from|last|im) )${MONTH}`,
].map((pattern) => new RegExp(EDGE + pattern, "giu"));
const ANY_MONTH = new RegExp(String.raw`${EDGE}${MONTH}|\d[-/.]\d\d?[-/.]\d|[月월]`, "iu");

const SECTION_NUMBER = String.raw`\d{1,4}(?:\.\d{1,4}){0,5}`;
const SECTION_WORD = String.raw`§|\b(?:(?:sub)?sections?|chapters?|clauses?|paragraphs?|(?:sect?|ch)\.|abschnitt|kapitel)`;
const SECTION = new RegExp(
  String.raw`(?=\d)(?<=(?:${SECTION_WORD})\s?|(?:§§|\b(?:sections|chapters))\s?(?:${SECTION_NUMBER}(?:, |,? and | to |[-–])){1,5})${SECTION_NUMBER}(?!\d)`,
  "giu",
);
const CODE = /(?<![\d.])\d{1,4}(?:\.\d{1,4}){2,5}(?!\.?\d)/g;
const GROUPED_BY_DOTS = /^\d{1,3}(?:\.\d{3}){2,}$/;
const DIGITS = String.raw`\d{1,3}(?:[\u00A0\u202F ]\d{3}(?!\d)){1,5}(?:[.,]\d{1,9})?|\d{1,30}(?:[.,]\d{1,30}){0,6}`;
const WORD = patternOf(NUMBER_WORDS.keys());
const QUANTITY = new RegExp(
  String.raw`(?:(?<currency>US\$|[$€£¥]|USD|EUR|GBP) ?|${EDGE})(?<minus>(?<![^\s(])[-−])?` +
    `(?:(?<digits>${DIGITS})(?:st|nd|rd|th)?|(?<words>${WORD}(?:(?<=ty)-${WORD})?))` +
    `(?: ?(?<scale>${patternOf(SCALES.keys())})(?:(?<=mio|mrd)\\.)?|(?<letter>${patternOf("kmb")}(?![/²])))?` +
    `(?:[ -]?(?<unit>${patternOf(MEASURES.keys())}))?`,
  "giu",
);
// Python 3.1 is not Python 3.10.
const NAMES_VERSION = /(?:\b[A-Z][A-Za-z]{2,}|\bversion)[ -]$/;
const NEXT_WORD = /^ \p{Ll}+/u;
const RANGE_JOINT = /^ ?(?:[-–—~]|to|and|or|bis|und|至|到) ?$/;
const BOUNDS = [
  [
    "under",
    /(?:\b(?:(?:no|not) more than|(?<!no )(?:less|fewer) than|under|below|up to|at most|weniger als|bis zu)|<) ?$/i,
  ],
  ["over", /(?:\b(?:(?:more|less|fewer) than|over|above|at least|exceed\w{0,3}|mehr als|mindestens)|über|超过|>) ?$/i],
  [
    "about",
    /(?:\b(?:about|around|roughly|approximately|nearly|almost|some|estimated|etwa|rund|fast|ca\.)|[~约約]) ?$/i,
  ],
] as const;
const DECIMAL_COMMA = new Set(
  "be bg ca cs da de es fi fr hu id it kk mk nb nl pl pt ro ru sk sr sv tr uk vi".split(" "),
);

/** The dates, quantities and version numbers of a text, in order. `language` settles what "1.200" means. */
export function readFigures(text: string, language?: string): Figure[] {
  const figures: Figure[] = [];
  let rest = text.replace(/[０-９％]/g, (wide) => wide.normalize("NFKC"));
  const take = (pattern: RegExp, read: (match: RegExpExecArray, place: TextRange) => Figure | undefined): void => {
    for (const match of rest.matchAll(pattern)) {
      const [start, end] = [match.index, match.index + match[0].length];
      const figure = read(match, { text: text.slice(start, end), start, end });
      if (!figure) continue;
      figures.push(figure);
      rest = rest.slice(0, start) + "\0".repeat(end - start) + rest.slice(end);
    }
  };

  take(SECTION, (_, place) => ({ kind: "code", isSection: true, ...place }));
  if (ANY_MONTH.test(rest)) for (const pattern of DATES) take(pattern, readDate);
  take(CODE, (_, place) => (GROUPED_BY_DOTS.test(place.text) ? undefined : { kind: "code", ...place }));
  take(QUANTITY, (match, place) => readQuantity(match, place, language));
  figures.sort((a, b) => a.start - b.start);
  shareAcrossRanges(figures, text);
  return figures;
}

export function isSection(figure: Figure): boolean {
  return figure.kind === "code" && figure.isSection === true;
}

function readDate({ groups = {} }: RegExpExecArray, place: TextRange): Day | undefined {
  // "may" and "march" are also verbs.
  if (/^(?:may|mar|march)$/.test(groups.month ?? "")) return undefined;
  const month = MONTHS.get(groups.month?.toLowerCase() ?? "") ?? Number(groups.month);
  const day = Number(groups.day) || undefined;
  if (month > 12 || (day ?? 0) > 31) return undefined;
  return { kind: "date", ...place, year: Number(groups.year) || undefined, month, day };
}

function readQuantity(
  { groups = {}, input }: RegExpExecArray,
  place: TextRange,
  language?: string,
): Figure | undefined {
  const { currency, minus, digits, words, letter, scale, unit } = groups;
  const nextWord = NEXT_WORD.exec(input.slice(place.end, place.end + 30))?.[0] ?? "";
  const before = input.slice(Math.max(0, place.start - 20), place.start);
  const bound = BOUNDS.find(([, pattern]) => pattern.test(before))?.[0];
  const isBare = !currency && !letter && !scale && !minus;
  if (isBare && /^(?:1\d|20)\d\d$/.test(digits ?? "") && (!unit || unit === "年" || unit === "s")) {
    return { kind: "date", ...place, year: Number(digits) };
  }
  if (isBare && !unit && !bound && digits?.includes(".") && NAMES_VERSION.test(before))
    return { kind: "code", ...place };
  // "One" is more often a pronoun than a count, and "once" a conjunction unless it ends its clause.
  if (isBare && !unit && words?.toLowerCase() === "one" && contentTerms(nextWord).length === 0) return undefined;
  if (
    words?.toLowerCase() === "once" &&
    (/^ \S/.test(input.slice(place.end, place.end + 2)) || input.endsWith("at ", place.start))
  )
    return undefined;

  const isMetres = letter === "m" && !currency && !unit;
  const multiple = SCALES.get(scale?.toLowerCase() ?? "") ?? (isMetres ? 1 : LETTER_SCALES.get(letter ?? "")) ?? 1;
  const { value, step } = digits ? readDigits(digits, () => guessLanguage(input) ?? language) : readWords(words ?? "");
  return {
    kind: "quantity",
    ...place,
    value: value * multiple * (minus ? -1 : 1),
    step: step * multiple,
    measure: MEASURES.get((currency ?? unit ?? (isMetres ? "m" : "")).toLowerCase()),
    counts: !currency && !unit && !isMetres && isSpecific(nextWord),
    bound,
  };
}

function isSpecific(word: string): boolean {
  return contentTerms(word).some((term) => !vocabulary().general.has(term));
}

function readWords(words: string): { value: number; step: number } {
  const parts = words.toLowerCase().split("-");
  return { value: parts.reduce((sum, word) => sum + (NUMBER_WORDS.get(word) ?? 0), 0), step: 1 };
}

function readDigits(digits: string, languageOf: () => string | undefined): { value: number; step: number } {
  const groups = digits.replace(/\s/g, "").split(/[.,]/);
  const marks = digits.match(/[.,]/g) ?? [];
  const last = groups.at(-1) ?? "";
  const isAmbiguous = /^[1-9]\d{0,2}[.,]\d{3}$/.test(digits);
  const hasFraction = isAmbiguous
    ? (marks[0] === ",") === DECIMAL_COMMA.has(languageOf() ?? "")
    : marks.length === 1 || new Set(marks).size === 2;
  if (hasFraction) return { value: Number(`${groups.slice(0, -1).join("")}.${last}`), step: 10 ** -last.length };
  const whole = groups.join("");
  return { value: Number(whole), step: 10 ** (whole.length - whole.replace(/(?<=[1-9])0+$/, "").length) };
}

/** In "5 to 7 million tonnes", the 5 too is millions of tonnes. */
function shareAcrossRanges(figures: Figure[], text: string): void {
  figures.forEach((low, i) => {
    const high = figures[i + 1];
    if (low.kind !== "quantity" || high?.kind !== "quantity" || !RANGE_JOINT.test(text.slice(low.end, high.start)))
      return;
    const scale = SCALES.get(/\d ?(\p{L}+)/u.exec(high.text)?.[1]?.toLowerCase() ?? "") ?? 1;
    if (/\d$/.test(low.text) && low.value * scale <= high.value) {
      low.value *= scale;
      low.step *= scale;
    }
    low.measure ??= high.measure;
  });
}
