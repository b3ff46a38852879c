/** A row of a sheet, with "" for an empty cell. */
export type Row = string[];

/** Stands in a cell that the one on its left spans. It is white space, so the cell counts as empty. */
export const SPANNED = "\u2029";

const FIGURE =
  /^[^\p{L}\d]{0,4}(?:[A-Z]{3} ?)?\d[\d\s.,:/'’+−–-]*(?:[eET][-+\d:.Z]+)?(?:[^\p{L}\d]{0,3}\p{L}{0,3}\W{0,2})$/u;
const MISSING = /^(?:n[./]?a\.?|nan|null|none|nil|tb[acd]|unknown|missing|pending|closed|#[A-Z/0]+[!?]?|[-–—.?*x]+)$/i;
const PERIOD = /^(?:19|20)\d\d(?:[-–/]\d\d(?:\d\d)?| ?[QH]\d)?$/;

export function isFilled(cell: string | undefined): cell is string {
  return cell !== undefined && cell.trim() !== "";
}

export function filledCells(row: Row | undefined): string[] {
  return row?.filter(isFilled) ?? [];
}

/** A number, a date or an amount, with any sign or short unit. */
export function isFigure(cell: string | undefined): boolean {
  return isFilled(cell) && cell.length < 40 && FIGURE.test(cell.trim());
}

/** Whether a cell could name a column: words, or a year. */
export function isLabel(cell: string): boolean {
  return PERIOD.test(cell.trim()) || (!isFigure(cell) && !MISSING.test(cell.trim()));
}

/** Whether most of what the rows hold in a column are figures, other than years. */
export function holdsFigures(rows: Row[], column: number): boolean {
  const cells = rows.map((row) => row[column]).filter(isFilled);
  return cells.filter((cell) => !isLabel(cell)).length > cells.length / 2;
}

/** Whether a row is all labels, and one of them stands in a column where these records have figures. */
export function isLabelsOver(row: Row, records: Row[]): boolean {
  return filledCells(row).every(isLabel) && row.some((cell, column) => isFilled(cell) && holdsFigures(records, column));
}

/** The first and the last column in which any of the rows has something. */
export function extentOf(rows: Row[]): [first: number, last: number] {
  let [first, last] = [Infinity, -1];
  for (const row of rows) {
    const end = row.findLastIndex(isFilled);
    if (end >= 0) [first, last] = [Math.min(first, row.findIndex(isFilled)), Math.max(last, end)];
  }
  return [first, last];
}
