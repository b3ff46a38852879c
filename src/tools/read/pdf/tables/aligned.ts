import type { PageContent } from "../content/read-page.js";
import type { Rules } from "../content/rules.js";
import { boxAround, overlapOf, widthOf } from "../geometry.js";
import { isFigure, isMarker, isMonospace, isWordy, type Line } from "../layout/lines.js";
import { quantile, shareOf } from "../lists.js";
import { alignedRows, cellsOf } from "./aligned-rows.js";
import { isChart } from "./chart.js";
import { type Cell, filledCells, type Table, textOf } from "./table.js";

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

  const grid = alignedRows(lines, page.rules);
  const width = grid[0]?.length ?? 0;
  const records = grid.filter((row) => filledCells(row).length >= 2);
  const values = records.slice(1).flatMap((row) => filledCells(row.slice(1)));
  const figureShare = shareOf(values, (cell) => isFigure(textOf(cell)));
  const across = page.rules.level.filter(({ at, from, to }) => {
    const isNear = at > box.top - 12 && at < box.bottom + 12;
    return isNear && Math.min(to, box.right) - Math.max(from, box.left) > 0.8 * widthOf(box);
  });
  const isRuled = across.length >= 3 || (across.length === 2 && figureShare > 0.5);

  if (width < 2 || records.length < (isRuled ? 2 : 3)) return undefined;
  if (shareOf(records.flat(), (cell) => cell.length > 0) < 0.55 || !linesUp(records)) return undefined;
  if (!isRuled && shareOf(records.flatMap(filledCells), isFormula) > 0.3) return undefined;
  if (figureShare < 0.5 && shareOf(lines, isMonospace) > 0.7) return undefined;
  if (width === 2 && !isRuled && (figureShare < 0.7 || isNumberedList(records))) return undefined;
  if (!isRuled && figureShare < 0.3 && records.length < 4) return undefined;
  return { ...box, rows: grid };
}

/** A title, a row of dots and a page number. */
function isContentsEntry({ line, cells }: Row): boolean {
  return cells.length <= 3 && /(?:[.·…] ?){4} ?[\divxlc]{1,5}$/.test(line.text.slice(-20));
}

function isFormula(cell: Cell): boolean {
  return /[=∑∏∫⌊⌋{}]|^[()[\]]+$/.test(textOf(cell));
}

/** List items, or formulas with their numbers at the margin. */
function isNumberedList(records: Cell[][]): boolean {
  return shareOf(records, (row) => row.some((cell) => isMarker(textOf(cell)))) > 0.7;
}

/** In a real column the cells share a left edge, a right edge or a centre. */
function linesUp(records: Cell[][]): boolean {
  const columns = (records[0] ?? []).map((_, column) => records.flatMap((row) => row[column]?.slice(0, 1) ?? []));
  const edges = [(cell: Line) => cell.left, (cell: Line) => cell.right, (cell: Line) => (cell.left + cell.right) / 2];
  const isAligned = (cells: Line[]): boolean =>
    edges.some((edgeOf) => {
      const usual = quantile(cells.map(edgeOf), 0.5);
      return cells.length >= 2 && shareOf(cells, (cell) => Math.abs(edgeOf(cell) - usual) < 0.6 * cell.size) >= 0.5;
    });
  return shareOf(columns, isAligned) >= 0.5;
}
