import { hasRule, type Rules } from "../content/rules.js";
import type { Word } from "../content/words.js";
import { type Box, boxAround, middleOf, overlapOf } from "../geometry.js";
import { isFigure, isMarker, type Line, lineOf } from "../layout/lines.js";
import { runsOf, shareOf } from "../lists.js";
import { countHeaderLines, stackHeader } from "./header.js";
import { type Cell, compact } from "./table.js";
import { joinWrappedRows } from "./wrapped-rows.js";

const MAX_COLUMNS = 60;
const LEADER = /^[.·…_-]{3,}$|^\.$/;

/** Cuts a line where a table's cells would part. */
export function cellsOf(line: Line, { upright }: Rules): Line[] {
  const words = line.words.filter((word) => !LEADER.test(word.text));
  const drawsSpaces = shareOf(words, (word) => word.spaced) > 0.5;
  const joins = (word: Word, previous: Word, run: Word[]): boolean => {
    const gap = (word.left - previous.right) / line.size;
    if (gap > 0.2 && hasRule(upright, previous.right - 1, word.left + 1, middleOf(word))) return false;
    if (run.length === 1 && /^[$€£]$/.test(previous.text)) return true;
    if (run.length === 1 && gap < 3 && isMarker(previous.text) && !isFigure(word.text)) return true;
    // Where words are parted by space characters, a gap without one is a jump to the next cell.
    if (drawsSpaces && !word.spaced && gap > 0.25 && word.size === previous.size) return false;
    const areFigures = /\d\)?%?$/.test(previous.text) && isFigure(word.text) && isFigure(previous.text);
    return gap < (areFigures ? 0.42 : 0.75);
  };
  return runsOf(words, joins).map(lineOf);
}

/** Sets lines of text into rows and columns by how their phrases line up. */
export function alignedRows(lines: Line[], rules: Rules): Cell[][] {
  const phrases = lines.map((line) => cellsOf(line, rules)).filter((row) => row.length > 0);
  const headerLines = countHeaderLines(phrases, rules);
  const columns = columnsOf(phrases.slice(headerLines), phrases.slice(0, headerLines));
  const placed = phrases.map((row) =>
    row.flatMap((phrase) => divide(phrase, columns)).map((phrase) => place(phrase, columns)),
  );
  const emptyRow = (): Cell[] => columns.map(() => []);

  const body = placed.slice(headerLines).map((row) => {
    const cells = emptyRow();
    for (const { phrase, first } of row) cells[first]?.push(phrase);
    return cells;
  });
  const header = stackHeader(placed.slice(0, headerLines).flat(), rules, emptyRow);
  return compact([...header, ...joinWrappedRows(body, rules.level)]);
}

/** The fullest rows set the columns; a phrase that reaches into two of them spans both and changes neither. */
function columnsOf(body: Line[][], header: Line[][]): Box[] {
  const columns: Box[] = [];
  const fullestFirst = (rows: Line[][]): Line[] => rows.toSorted((a, b) => b.length - a.length).flat();
  for (const phrase of fullestFirst(body.length ? body : header)) {
    const [column, ...others] = columns.filter((known) => overlapOf(known, phrase) > 0);
    if (!column && columns.length < MAX_COLUMNS) columns.push(boxAround([phrase]));
    else if (column && others.length === 0) Object.assign(column, boxAround([column, phrase]));
  }
  const { left, right } = boxAround(columns);
  const outer = (header.at(-1) ?? []).filter((phrase) => phrase.right < left || phrase.left > right);
  return joinSplitColumns(
    [...columns, ...outer].sort((a, b) => a.left - b.left),
    [...header, ...body],
  );
}

/** Neighbours that are close and never both filled are one column, aligned in two ways. */
function joinSplitColumns(columns: Box[], rows: Line[][]): Box[] {
  const fillsBoth = (row: Line[], a: Box, b: Box): boolean => {
    const [inA, inB] = [a, b].map((column) => row.find((phrase) => overlapOf(column, phrase) > 0));
    return inA !== undefined && inB !== undefined && inA !== inB;
  };
  return runsOf(columns, (column, previous) => !rows.some((row) => fillsBoth(row, previous, column))).map(boxAround);
}

/** Cuts a phrase whose words fall neatly into separate columns, as crowded cells and headings do. */
function divide(phrase: Line, columns: Box[]): Line[] {
  const { first, last } = place(phrase, columns);
  if (first === last) return [phrase];
  const parts = runsOf(phrase.words, (word, previous) => {
    const isWide = word.left - previous.right > 0.4 * phrase.size || (isFigure(word.text) && isFigure(previous.text));
    return !isWide || place(word, columns).first <= place(previous, columns).last;
  });
  return parts.map(lineOf);
}

function place<T extends Box>(phrase: T, columns: Box[]): { phrase: T; first: number; last: number } {
  const overlaps = columns.map((column) => overlapOf(column, phrase));
  const first = overlaps.findIndex((overlap) => overlap > 0);
  if (first >= 0) return { phrase, first, last: overlaps.findLastIndex((overlap) => overlap > 0) };
  const nearest = overlaps.indexOf(Math.max(...overlaps));
  return { phrase, first: nearest, last: nearest };
}
