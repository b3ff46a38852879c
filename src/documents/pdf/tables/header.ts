import { hasRule, type Rule, type Rules } from "../content/rules.js";
import { type Box, boxAround, centreOf, middleOf } from "../geometry.js";
import { isFigure, type Line } from "../layout/lines.js";
import { shareOf } from "../lists.js";
import type { Cell } from "./table.js";

const MAX_HEADER_LINES = 9;

/** A phrase, and the columns from `first` to `last` that it stands in. */
export interface Placed {
  phrase: Line;
  first: number;
  last: number;
}

/** The header ends at a rule across the table, or else before the first line with a label and figures. */
export function countHeaderLines(rows: Line[][], { level }: Rules): number {
  const table = boxAround(rows.flat());
  const firstRecord = rows.findIndex(([label, ...values]) => {
    const isLabel = label !== undefined && label.left < table.left + 0.15 * (table.right - table.left);
    return isLabel && shareOf(values, ({ text }) => isFigure(text) && !/^(?:19|20)\d\d$|^\(?%\)?$/.test(text)) > 0.5;
  });
  const latest = Math.min(firstRecord < 0 ? rows.length / 2 : Math.max(1, firstRecord), MAX_HEADER_LINES);
  for (let count = 1; count <= latest; count++) {
    const [above, below] = [boxAround(rows[count - 1] ?? []), boxAround(rows[count] ?? [])];
    const isRuledAt = (x: number): boolean => hasRule(level, middleOf(above), middleOf(below), x);
    if (isRuledAt(table.left + 5) && isRuledAt(table.right - 5)) return count;
  }
  let count = firstRecord < 0 || firstRecord > MAX_HEADER_LINES ? 0 : firstRecord;
  // A label alone on its line opens the first group of records.
  while (count > 1 && rows[count - 1]?.length === 1 && (rows[count - 1]?.[0]?.left ?? 0) < table.left + 10) count--;
  return count;
}

/** Joins the lines of each heading, and puts a heading that spans others in a row above them. */
export function stackHeader(phrases: Placed[], { level }: Rules, emptyRow: () => Cell[]): Cell[][] {
  const headings: { first: number; last: number; depth: number; lines: Line[] }[] = [];
  for (const placed of phrases) {
    const { phrase } = placed;
    const { first, last } = underlinedSpan(placed, phrases, level);
    const above = headings.findLast((heading) => heading.first <= last && heading.last >= first);
    const previous = above?.lines.at(-1);
    const isRuledOff = previous && hasRule(level, middleOf(previous), middleOf(phrase), centreOf(phrase));
    const isSame = above && above.first >= first && above.last <= last;
    if (isSame && !isRuledOff) Object.assign(above, { first, last, lines: [...above.lines, phrase] });
    else headings.push({ first, last, depth: above ? above.depth + 1 : 0, lines: [phrase] });
  }
  const rows: Cell[][] = [];
  for (const { first, depth, lines } of headings) {
    rows[depth] ??= emptyRow();
    rows[depth][first]?.push(...lines);
  }
  return rows;
}

/** A short rule under a heading shows which columns it spans. */
function underlinedSpan(placed: Placed, header: Placed[], level: Rule[]): { first: number; last: number } {
  const { phrase } = placed;
  const isUnder = ({ at, from, to }: Rule, box: Box): boolean =>
    at > middleOf(box) && at < box.bottom + 1.2 * phrase.size && from <= centreOf(box) && centreOf(box) <= to;
  const rule = level.find((candidate) => isUnder(candidate, phrase));
  if (!rule) return placed;
  const along = header.filter((other) => centreOf(other.phrase) >= rule.from && centreOf(other.phrase) <= rule.to);
  const isShared = along.some((other) => other !== placed && Math.abs(other.phrase.baseline - phrase.baseline) < 2);
  const under = along.filter((other) => middleOf(other.phrase) > rule.at);
  if (isShared || under.length === 0) return placed;
  return { first: Math.min(...under.map((other) => other.first)), last: Math.max(...under.map((other) => other.last)) };
}
