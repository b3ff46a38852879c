import { extentOf, filledCells, holdsFigures, isFilled, isLabel, isLabelsOver, type Row } from "./rows.js";

const ROWS_COMPARED = 20;
const MAX_TITLE_ROWS = 5;
/** A wider sheet is one table, whatever gaps it has. */
const MAX_SPLIT_WIDTH = 500;

/** The tables of a sheet, each with the remarks above it and without empty rows. `bold` holds the rows set in bold. */
export function regionsOf(rows: Row[], bold: ReadonlySet<Row>): Row[][] {
  return splitDown(rows, bold).flatMap(splitAcross);
}

function splitDown(rows: Row[], bold: ReadonlySet<Row>): Row[][] {
  let region: Row[] = [];
  const regions = [region];
  let wideRows = 0;
  let afterGap = false;
  for (const [index, row] of rows.entries()) {
    const filled = filledCells(row).length;
    if (filled === 0) {
      afterGap = true;
      continue;
    }
    const mayOpen = wideRows > 1 && (afterGap || filled === 1 || bold.has(row));
    if (mayOpen && opensTable(rows.slice(index, index + ROWS_COMPARED), region.slice(-ROWS_COMPARED), bold)) {
      region = [];
      regions.push(region);
      wideRows = 0;
    }
    region.push(row);
    if (filled > 1) wideRows++;
    afterGap = false;
  }
  return regions;
}

/** Whether these rows start with a header of their own, perhaps under a title, and so are not more of the table above. */
function opensTable(next: Row[], above: Row[], bold: ReadonlySet<Row>): boolean {
  const at = next.findIndex((row) => filledCells(row).length > 1);
  const header = next[at];
  if (!header || at > MAX_TITLE_ROWS || !filledCells(header).every(isLabel)) return false;
  const end = next.findIndex((row, index) => index > at && !row.some(isFilled));
  const records = next.slice(at + 1, end < 0 ? undefined : end);
  const [first] = records;
  if (!first) return false;
  if (bold.has(header) && !records.every((record) => bold.has(record))) return true;

  const earlier = above.filter((row) => filledCells(row).length > 1);
  const hasWords = (column: number): boolean => /\p{L}/u.test(header[column] ?? "") || holdsFigures(records, column);
  const changesKind = header.some(
    (cell, column) => isFilled(cell) && hasWords(column) && holdsFigures(earlier.slice(1), column),
  );
  if (changesKind || isLabelsOver(header, records)) return true;
  const [own, theirs] = [extentOf([header, ...records]), extentOf(earlier)];
  return String(own) !== String(theirs) && String(own) === String(extentOf([header])) && records.length > 1;
}

/** An empty column parts two tables if the one on its right has row names of its own. Otherwise it is only a spacer. */
function splitAcross(rows: Row[]): Row[][] {
  const [left, right] = extentOf(rows.slice(0, ROWS_COMPARED));
  if (right - left > MAX_SPLIT_WIDTH) return [rows];
  for (let gap = left + 2; gap < right - 1; gap++) {
    if (rows.some((row) => isFilled(row[gap])) || !rows.some((row) => isFilled(row[gap + 1]))) continue;
    const sides = [(row: Row): Row => row.slice(0, gap), (row: Row): Row => row.slice(gap + 1)];
    const [first = [], second = []] = sides.map((side) => rows.map(side).filter((row) => row.some(isFilled)));
    const [one = [], other = []] = [first, second].map((side) => side.filter((row) => filledCells(row).length > 1));
    const areTables = one.length > 1 && other.length > 1 && !holdsFigures(other.slice(1), 0);
    const areAlike = [one, other].every((side) => isLabelsOver(side[0] ?? [], side.slice(1, ROWS_COMPARED)));
    if (areTables && (areAlike || first.length !== second.length)) return [first, ...splitAcross(second)];
  }
  return [rows];
}
