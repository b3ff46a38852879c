import type { Box } from "../geometry.js";
import type { Line } from "../layout/lines.js";

/** The lines of text in one cell. */
export type Cell = Line[];

/** A cell that spans rows or columns stands in the first of them. */
export interface Table extends Box {
  rows: Cell[][];
}

/** Drops the rows and columns that hold nothing. */
export function compact(rows: Cell[][]): Cell[][] {
  const filled = rows.filter((row) => row.some((cell) => cell.length > 0));
  const used = (filled[0] ?? []).map((_, column) => filled.some((row) => row[column]?.length));
  return filled.map((row) => row.filter((_, column) => used[column]));
}

export function textOf(cell: Cell): string {
  return cell.map((line) => line.text).join(" ");
}

export function filledCells(row: Cell[]): Cell[] {
  return row.filter((cell) => cell.length > 0);
}
