import type { PageContent } from "../content/read-page.js";
import type { Rules } from "../content/rules.js";
import { boxAround, overlapOf, widthOf } from "../geometry.js";
import { isFigure, isWordy, type Line } from "../layout/lines.js";
import { LEADER_AND_PAGE } from "../layout/paragraphs.js";
import { quantile, shareOf } from "../lists.js";
import { alignedRows, cellsOf } from "./aligned-rows.js";
import { isChart } from "./chart.js";
import { isTable } from "./is-table.js";
import type { Table } from "./table.js";

interface Row {
  line: Line;
  cells: Line[];
  /** Has gaps too wide for running text. */
  isSplit: boolean;
}

const CAPTION =
  /^(?:table|tabelle|tableau|tabla|figure|fig\.|exhibit|chart|sources?|notes?)\b.{0,12}[\d:.]|^[表図图]\s*\d/i;
const MAX_UNSPLIT_LINES = 5;

/** Finds the tables that only alignment shows among the lines of one column. Other lines come back as they are. */
export function findAlignedTables(lines: Line[], page: PageContent): (Line | Table)[] {
  const rows = lines.map((line) => rowOf(line, page.rules));
  const pieces: (Line | Table)[] = [];
  let done = 0;
  for (let seed = 0; seed < rows.length; seed++) {
    if (!rows[seed]?.isSplit) continue;
    const end = endOfTable(rows, seed);
    const start = startOfTable(rows, seed, end, done);
    const table = tableOf(rows.slice(start, end), page);
    if (table) {
      for (const line of lines.slice(done, start)) pieces.push(line);
      pieces.push(table);
      done = end;
    }
    seed = end - 1;
  }
  return [...pieces, ...lines.slice(done)];
}

function rowOf(line: Line, rules: Rules): Row {
  const cells = cellsOf(line, rules);
  const gaps = cells.slice(1).map((cell, index) => (cell.left - (cells[index]?.right ?? 0)) / line.size);
  const figures = cells.filter((cell) => isFigure(cell.text)).length;
  // Justified text spreads all its words alike, and seldom far.
  const isSpread =
    cells.length > 3 && figures < 2 && Math.max(...gaps) < 1.05 * Math.min(...gaps) && (gaps[0] ?? 0) < 2;
  const isSplit = (gaps.some((gap) => gap > 1.1) || figures >= 3) && !isSpread && !CAPTION.test(line.text);
  return { line, cells, isSplit };
}

/** One past the last row of the table that starts at `seed`. */
function endOfTable(rows: Row[], seed: number): number {
  let last = seed;
  let fullest = rows[seed] as Row;
  for (let index = seed + 1; index < rows.length && index - last <= MAX_UNSPLIT_LINES + 1; index++) {
    const [previous, row] = [rows[index - 1] as Row, rows[index] as Row];
    if (gapBetween(previous, row) > 2.6 || CAPTION.test(row.line.text) || isProse(row, fullest)) break;
    if (row.isSplit) last = index;
    if (row.isSplit && row.cells.length >= fullest.cells.length) fullest = row;
  }
  const isWrapped = (row: Row | undefined, previous: Row): boolean =>
    row !== undefined && gapBetween(previous, row) < 0.5 && /^\p{Ll}/u.test(row.line.text) && !isProse(row, fullest);
  while (isWrapped(rows[last + 1], rows[last] as Row) && !rows[last + 1]?.isSplit) last++;
  return last + 1;
}

/** Takes in the headings above `seed` that stand over the later columns. */
function startOfTable(rows: Row[], seed: number, end: number, earliest: number): number {
  const firstCells = rows.slice(seed, end).flatMap((row) => (row.isSplit ? row.cells.slice(0, 1) : []));
  const labelsEnd = quantile(
    firstCells.map((cell) => cell.right),
    0.5,
  );
  let start = seed;
  while (start > earliest && seed - start < 3) {
    const row = rows[start - 1] as Row;
    const isLarger = row.line.size > 1.1 * (rows[seed] as Row).line.size;
    if (
      row.line.left < labelsEnd ||
      gapBetween(row, rows[start] as Row) > 1.2 ||
      isLarger ||
      CAPTION.test(row.line.text)
    )
      break;
    start--;
  }
  return start;
}

function gapBetween(above: Row, below: Row): number {
  return (below.line.top - above.line.bottom) / Math.min(above.line.size, below.line.size);
}

/** A long phrase that runs from the table's first column on through its second. */
function isProse(row: Row, model: Row): boolean {
  const [phrase] = row.cells;
  const [first, second] = model.cells;
  if (!phrase || !first || !second || !isWordy(phrase)) return false;
  const isLong = widthOf(phrase) > 0.6 * widthOf(model.line);
  return isLong && phrase.left < first.right && overlapOf(phrase, second) > 0;
}

function tableOf(rows: Row[], page: PageContent): Table | undefined {
  const split = rows.filter((row) => row.isSplit);
  const lines = rows.map((row) => row.line);
  const box = boxAround(lines);
  if (split.length < 2 || shareOf(split, isContentsEntry) > 0.4 || isChart(box, page.curves)) return undefined;

  const table = { ...box, rows: alignedRows(lines, page.rules) };
  return isTable(table, page.rules.level) ? table : undefined;
}

/** A title, a row of dots and a page number. */
function isContentsEntry({ line, cells }: Row): boolean {
  return cells.length <= 3 && LEADER_AND_PAGE.test(line.text.slice(-20));
}
