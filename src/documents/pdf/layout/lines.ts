import { markScript, spellScripts } from "../../../text/inline.js";
import { RAISED, SPACE, type Word } from "../content/words.js";
import { type Box, boxAround } from "../geometry.js";
import { commonest, runsOf, shareOf } from "../lists.js";

/** Words side by side: a whole line, or the part of one between two wide gaps. */
export interface Line extends Box {
  /** From left to right. */
  words: Word[];
  text: string;
  size: number;
  baseline: number;
}

const UNSPACED = String.raw`\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Thai}ー\u3000-\u303F\uFF00-\uFF65`;
export const UNSPACED_LETTER = new RegExp(`[${UNSPACED}]`, "u");
const RIGHT_TO_LEFT = /[\u0590-\u065F\u066E-\u06EF\u06FA-\u08FF]/g;
/** In a line that has been reversed, so that a number's sign follows it and its percent sign leads. */
const LEFT_TO_RIGHT_RUN =
  /(?:%(?=\d))?[\p{Script=Latin}\p{N}](?:[\p{Script=Latin}\p{N}]|[ .,:/@_٫٬-](?=[\p{Script=Latin}\p{N}]))*(?:(?<=\d)[-−+](?= |$))?/gu;
const RIGHT_TO_LEFT_RUN = new RegExp(`${RIGHT_TO_LEFT.source}(?: ?${RIGHT_TO_LEFT.source})*`, "g");
const MARKER = /^(?:[•◦▪▫■□●○◆◇►▸‣⁃·∙✓➢・–—-]|\(?(?:\d{1,3}|[a-z]|[ivx]{1,4})[.)]|\[\d{1,3}\])$/i;

/** Groups words into lines, from the top down. Raised and lowered letters stay with their line. */
export function linesOf(words: readonly Word[]): Line[] {
  let anchor: Word | undefined;
  const sorted = words.toSorted((a, b) => a.baseline - b.baseline);
  const rows = runsOf(sorted, (word, previous, run) => {
    if (run.length === 1 || !anchor || previous.size > anchor.size) anchor = previous;
    const [small, large] = [Math.min(word.size, anchor.size), Math.max(word.size, anchor.size)];
    return word.baseline - anchor.baseline <= Math.min(0.48 * large, 0.8 * small);
  });
  return rows.map((row) => lineOf(row.sort((a, b) => a.left - b.left)));
}

export function lineOf(words: Word[]): Line {
  const size = commonest(words, (word) => word.size);
  const baseline = words.find((word) => word.size === size)?.baseline ?? 0;
  const drawn = spellWords(words);
  const { left, top, right, bottom } = boxAround(words);
  return { left, top, right, bottom, words, size, baseline, text: inReadingOrder(drawn) };
}

/** Cuts a line at every gap wider than `ems`. A list's marker stays with its item. */
export function phrasesOf(line: Line, ems: number): Line[] {
  const runs = runsOf(line.words, (word, previous, run) => {
    const gap = (word.left - previous.right) / Math.max(word.size, previous.size);
    return gap <= ems || (run.length === 1 && gap < 3 && isMarker(previous.text) && /\p{L}/u.test(word.text));
  });
  return runs.length === 1 ? [line] : runs.map(lineOf);
}

export function isMarker(text: string): boolean {
  return MARKER.test(text);
}

/** A figure, with any sign, unit, brackets or footnote mark, or the dash that stands for a missing one. */
export function isFigure(text: string): boolean {
  const letters = text.replace(/\P{L}/gu, "").length;
  const digits = text.replace(/\D/g, "").length;
  return letters === 0 || (digits > 0 && letters <= Math.min(2, digits)) || /^n[./]?a\.?$/i.test(text);
}

/** Whether a phrase is long enough to be a line of a paragraph. */
export function isWordy(phrase: Line): boolean {
  const wide = phrase.right - phrase.left >= 9 * phrase.size;
  const words = phrase.words.filter((word) => !isFigure(word.text)).length;
  return wide && (words >= 3 || UNSPACED_LETTER.test(phrase.text));
}

export const isBold = (line: Line): boolean => shareOf(line.words, (word) => word.bold) > 0.85;
export const isMonospace = (line: Line): boolean => line.words.every((word) => word.monospace);

export function isRightToLeft(text: string): boolean {
  const count = text.match(RIGHT_TO_LEFT)?.length ?? 0;
  return count > 0 && count >= text.replace(/\P{Script=Latin}/gu, "").length;
}

/** The words with whatever parts them. An exponent, an index or a note's number must not run into what stands before it. */
function spellWords(words: Word[]): string {
  const runs = runsOf(words, (word, previous, [first = previous]) => {
    const gap = gapBetween(previous, word);
    return (
      gap === "" &&
      Math.abs(word.baseline - first.baseline) < 0.1 * first.size &&
      word.size < 1.1 * first.size &&
      word.size > 0.9 * first.size
    );
  });
  let base: Word | undefined;
  const pieces = runs.map((run, index) => {
    const [word, previous] = [run[0] as Word, runs[index - 1]?.at(-1)];
    const text = run.map((piece) => piece.text).join("");
    const gap = previous ? gapBetween(previous, word) : "";
    const rise = base ? (base.baseline - word.baseline) / base.size : 0;
    const isSmall = base !== undefined && word.size < 0.9 * base.size;
    // Some writers leave a thin space before an exponent, or do not set it smaller.
    const isClose =
      gap === "" ||
      (isSmall && !word.spaced && previous !== undefined && word.left - previous.right < 2 * SPACE * previous.size);
    const isRaised =
      isClose && rise > RAISED && (isSmall || (word.size < 1.1 * (base?.size ?? 0) && /^[-−–]?\d+$/.test(text)));
    if (isClose && isSmall && rise < -0.08) return gap + markScript(text, "sub");
    if (!isRaised || !base) {
      base = run.at(-1);
      return gap + text;
    }
    const isNote = /^\d[\d,–-]{0,30}$/.test(text) && /(?:\p{L}{3}|[.,;:”’%。])$/u.test(base.text.slice(-3));
    return isNote ? `[${text.split(",").filter(Boolean).join("][")}]` : markScript(text, "sup");
  });
  return spellScripts(pieces.join(""));
}

function gapBetween(previous: Word, word: Word): string {
  const gap = (word.left - previous.right) / Math.max(word.size, previous.size);
  // Justified Chinese and Japanese spread their letters.
  const isSpread =
    gap < 1 && UNSPACED_LETTER.test(word.text.charAt(0)) && UNSPACED_LETTER.test(previous.text.slice(-1));
  return word.spaced || (gap > SPACE && !isSpread) ? " " : "";
}

/** Hebrew and Arabic are drawn from left to right, last letter first. */
function inReadingOrder(drawn: string): string {
  if (!/[\u0590-\u08FF]/.test(drawn)) return drawn;
  const reverse = (text: string): string => [...text].reverse().join("");
  if (isRightToLeft(drawn)) return reverse(drawn).replace(LEFT_TO_RIGHT_RUN, reverse);
  return drawn.replace(RIGHT_TO_LEFT_RUN, reverse);
}
