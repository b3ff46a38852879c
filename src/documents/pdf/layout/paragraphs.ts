import { centreOf, widthOf } from "../geometry.js";
import { quantile, runsOf } from "../lists.js";
import {
  isBold,
  isMarker,
  isMonospace,
  isRightToLeft,
  isWordy,
  type Line,
  phrasesOf,
  UNSPACED_LETTER,
} from "./lines.js";

export interface Paragraph {
  /** An aside is text that runs in another direction than the page's. */
  kind: "text" | "item" | "code" | "aside";
  lines: Line[];
  /** Its last line is full, so it may go on in the next column or on the next page. */
  runsOn: boolean;
}

export const BULLET = /^(?:[•◦▪▫■□●○◆◇►▸‣⁃∙✓➢・] ?|[·–—-] )/;
const SENTENCE_END = /[.!?:;。！？：]["'”’)」]?(?:\[[\d–-]+\])*$/;
export const LEADER_AND_PAGE = /(?:[.·…] ?){4} ?[\divxlc]{1,5}$/;
/** How many lines either way show where a line's margin is. */
const NEIGHBOURS = 4;

/** Groups the lines of one column. */
export function paragraphsOf(lines: Line[]): Paragraph[] {
  const steps = lines.slice(1).map((line, index) => stepBetween(lines[index] as Line, line));
  const usualStep = Math.min(Math.max(quantile(steps, 0.25), 1.15), lines.length > 5 ? 2.4 : 1.6);
  const short = new Set(lines.filter((_, index) => endsShort(lines, index)));

  const groups = runsOf(lines, (line, previous, group) => {
    const step = stepBetween(previous, line) / usualStep;
    if (isMonospace(line) && isMonospace(previous)) return step < 2.2;
    const isSameSize = Math.abs(line.size - previous.size) <= 0.08 * line.size;
    return step <= 1.22 && isSameSize && readsOn(line, group, short.has(previous));
  });

  return groups.map((group) => {
    const last = group.at(-1) as Line;
    const kind = group.every(isMonospace) ? "code" : opensItem(group[0]) ? "item" : "text";
    return { kind, lines: group, runsOn: !short.has(last) && !endsSentence(last) && widthOf(last) > 9 * last.size };
  });
}

/** Whether a line belongs to the paragraph just above it. */
function readsOn(line: Line, group: Line[], wasShort: boolean): boolean {
  const previous = group.at(-1) as Line;
  const mayHaveEnded = wasShort || endsSentence(previous);
  if (BULLET.test(line.text) || LEADER_AND_PAGE.test(previous.text.slice(-20))) return false;
  if (opensEntry(line)) return false;
  if (startsItem(line) && (mayHaveEnded || opensItem(group[0]))) return false;
  if (isMonospace(line) !== isMonospace(previous) && wasShort) return false;
  if (/^\p{Ll}/u.test(line.text) && !endsSentence(previous) && (!wasShort || isWordy(previous))) return true;
  if (isBold(line) !== isBold(previous) && (mayHaveEnded || group.length === 1)) return false;
  const isCentred = Math.abs(centreOf(line) - centreOf(previous)) < 1 && Math.abs(line.left - previous.left) > 2;
  if (isCentred && !endsSentence(previous)) return true;
  return !wasShort && !changesIndent(line, previous, group);
}

export const endsSentence = (line: Line): boolean => SENTENCE_END.test(line.text.slice(-20));
const opensItem = (line: Line | undefined): boolean => line !== undefined && startsItem(line);

function startsItem(line: Line): boolean {
  return (
    BULLET.test(line.text) ||
    (line.words.length > 1 && isMarker(line.words[0]?.text ?? "") && !/^[A-Z]\./.test(line.text))
  );
}

/** A short term and then a wide gap, as in a form or a glossary. */
function opensEntry(line: Line): boolean {
  const [term, ...rest] = phrasesOf(line, 2.5);
  // A justified line may be stretched as far, but then between all its words.
  return (
    term !== undefined &&
    rest.some((phrase) => phrase.words.length > 1) &&
    term.words.length <= 3 &&
    !UNSPACED_LETTER.test(term.text)
  );
}

/** From baseline to baseline, in ems. */
function stepBetween(above: Line, below: Line): number {
  return (below.baseline - above.baseline) / Math.max(above.size, below.size);
}

/** The next line's first word would have fitted, so the writer broke the line on purpose. */
function endsShort(lines: Line[], index: number): boolean {
  const line = lines[index] as Line;
  const near = lines.slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1);
  const isMirrored = isRightToLeft(line.text);
  const room = Math.max(...near.map((other) => (isMirrored ? line.left - other.left : other.right - line.right)));
  const next = lines[index + 1]?.words.at(isMirrored ? -1 : 0);
  const needed = !next || UNSPACED_LETTER.test(next.text) ? 2 * line.size : widthOf(next);
  // Within a sentence, a little room is more likely a narrower measure than a break.
  return room > needed + line.size * (endsSentence(line) ? 0.6 : 4);
}

/** An indented first line, or the outdented first line of the next entry in a bibliography. */
function changesIndent(line: Line, previous: Line, group: Line[]): boolean {
  const shift = (isRightToLeft(line.text) ? previous.right - line.right : line.left - previous.left) / line.size;
  if (group.length === 1) return false;
  return Math.abs(shift) > 0.7 && (endsSentence(previous) || Math.abs(shift) < 4);
}
