import { isFigure, type Line, linesOf } from "../layout/lines.js";
import { countUpTo, runsOf, shareOf } from "../lists.js";
import { type Cell, filledCells } from "./table.js";
import { joinWrappedRows } from "./wrapped-rows.js";

/** Cuts a ruled row that holds several records with no rules between them. */
export function splitRow(row: Cell[]): Cell[][] {
  const lines = linesOf(row.flat().flatMap((line) => line.words));
  if (holdsStackedFigures(row)) return joinWrappedRows(cutAt(row, lines));

  const bands = runsOf(lines, (line, previous) => line.top - previous.bottom < 0.7 * line.size);
  const parts = cutAt(
    row,
    bands.flatMap((band) => band.slice(0, 1)),
  );
  const isRecord = (part: Cell[]): boolean => Boolean(part[0]?.length) && filledCells(part).length >= 2;
  const areRecords = parts.filter(isRecord).length >= 2 && parts.every((part) => part[0]?.length);
  return areRecords ? parts : [row];
}

function holdsStackedFigures(row: Cell[]): boolean {
  const isStack = (cell: Cell): boolean => cell.length >= 2 && shareOf(cell, (line) => isFigure(line.text)) > 0.7;
  const stacks = row.filter(isStack);
  const tallest = stacks.reduce((most, cell) => (cell.length > most.length ? cell : most), []);
  // An estimate with its error in brackets under it is one value.
  if (tallest.length === 2 && /^[([]/.test(tallest[1]?.text ?? "")) return false;
  const isLabelled = row.some((cell) => !isStack(cell) && cell.length >= tallest.length);
  return stacks.length >= 2 || (isLabelled && tallest.length > 2);
}

/** A row for each of the starting lines. */
function cutAt(row: Cell[], starts: Line[]): Cell[][] {
  const tops = starts.map((line) => line.top);
  const parts: Cell[][] = tops.map(() => row.map(() => []));
  for (const [column, cell] of row.entries()) {
    for (const line of cell) parts[Math.max(0, countUpTo(tops, line.top + 1) - 1)]?.[column]?.push(line);
  }
  return parts;
}
