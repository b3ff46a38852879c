import { isBold, type Line, phrasesOf } from "./layout/lines.js";
import { BULLET, type Paragraph } from "./layout/paragraphs.js";
import { commonest, groupsOf, quantile } from "./lists.js";

const MAX_LINES = 3;
const MAX_LENGTH = 200;
const LARGER = 1.12;
const SECTION_NUMBER = /^(?:\d{1,2}|[A-Z](?=\.\d))(?:\.\d{1,2})*(?=\.? \p{L})/u;
const CAPTION = /^(?:table|tabelle|figure|fig\.|abbildung|exhibit|chart|表|図|图) ?[A-Z]{0,2}[-.]?\d/i;

/** Finds the headings by their type, and gives each a level from 1 to 6: the larger, the higher. */
export function headingLevels(pages: Paragraph[][]): Map<Paragraph, number> {
  const paragraphs = pages.flat();
  const lines = paragraphs.flatMap((paragraph) => (paragraph.kind === "code" ? [] : paragraph.lines));
  const bodySize = commonest(lines, (line) => line.size);
  const boldStandsOut = commonest(lines, (line) => Number(isBold(line))) === 0;
  const headings = withoutBylines(
    pages.map((page) => page.filter((paragraph) => isHeading(paragraph, bodySize, boldStandsOut))),
  );

  const bySize = [...groupsOf(headings, (heading) => Math.round(firstLine(heading).size))].sort(([a], [b]) => b - a);
  const levels = new Map<Paragraph, number>();
  let level = 0;
  for (const [rank, [, sameSize]] of bySize.entries()) {
    // The many sizes of a cover page, each used once, must not use up the levels.
    if (rank < 2 || (bySize[rank - 1]?.[1].length ?? 0) > 2 || headings.length < 12) level++;
    const depths = [...new Set(sameSize.map(depthOf))].filter(Boolean).sort((a, b) => a - b);
    for (const heading of sameSize) {
      levels.set(heading, Math.min(6, level + Math.max(0, depths.indexOf(depthOf(heading)))));
    }
  }
  return levels;
}

/** Under a title stand names and dates, in a type that no later heading has. */
function withoutBylines([opening = [], ...rest]: Paragraph[][]): Paragraph[] {
  const later = rest.flat();
  const styleOf = (heading: Paragraph): string => `${firstLine(heading).size} ${isBold(firstLine(heading))}`;
  const styles = new Set(later.map(styleOf));
  const titleSize = quantile(
    opening.map((heading) => firstLine(heading).size),
    1,
  );
  const isByline = (heading: Paragraph): boolean => {
    const line = firstLine(heading);
    return later.length >= 2 && line.size < titleSize && !isBold(line) && !styles.has(styleOf(heading));
  };
  return [...opening.filter((heading) => !isByline(heading)), ...later];
}

function isHeading(paragraph: Paragraph, bodySize: number, boldStandsOut: boolean): boolean {
  const { kind, lines } = paragraph;
  const text = lines.map((line) => line.text).join(" ");
  if (kind === "aside" || kind === "code" || lines.length > MAX_LINES || text.length > MAX_LENGTH) return false;
  if (!/\p{L}{2}/u.test(text) || BULLET.test(text) || CAPTION.test(text) || /(?:\. ?){4}|[,;]$/.test(text))
    return false;

  if (phrasesOf(firstLine(paragraph), 2).length > 2) return false;

  const { size } = firstLine(paragraph);
  const isSentence = /[.。]$/.test(text);
  if (size >= LARGER * bodySize) return !isSentence || (lines.length === 1 && text.length < 50);
  if (isSentence || size < 0.95 * bodySize || /^\p{Ll}| \d+$/u.test(text)) return false;
  const isNumberedInCapitals = /^(?:[IVX]+|\d{1,2})\.? [\p{Lu} -]{4,}$/u.test(text);
  const isSubsection = lines.length === 1 && /^\d\d?(?:\.\d\d?){1,3}\.? \p{Lu}\p{Ll}{2}[^\d:]{0,70}$/u.test(text);
  return isNumberedInCapitals || isSubsection || (boldStandsOut && lines.every(isBold));
}

const firstLine = (paragraph: Paragraph): Line => paragraph.lines[0] as Line;

/** 2 for "3.1 Methods"; 0 without a number. */
function depthOf(heading: Paragraph): number {
  return SECTION_NUMBER.exec(firstLine(heading).text)?.[0].split(".").length ?? 0;
}
