import { hasRule, type Rule } from "../content/rules.js";
import { boxAround, centreOf, middleOf } from "../geometry.js";
import { isFigure } from "../layout/lines.js";
import { runsOf } from "../lists.js";
import { type Cell, filledCells, textOf } from "./table.js";

const CARRIES_ON = /^[\p{Ll}(]/u;

/** Joins the lines of one record, given a row for each line of text. */
export function joinWrappedRows(rows: Cell[][], level: Rule[] = []): Cell[][] {
  const records = runsOf(rows, (row, previous, record) => {
    const [above, below] = [boxAround(previous.flat()), boxAround(row.flat())];
    const size = row.flat()[0]?.size ?? 0;
    if (below.top - above.bottom > 0.6 * size) return false;
    if (hasRule(level, middleOf(above), middleOf(below), centreOf(below))) return false;
    // Cells that are centred on a taller neighbour fall between its lines.
    const interleaves = below.top < above.bottom - 0.25 * size;
    const clashes = row.some((cell, column) => cell.length && previous[column]?.length);
    if (interleaves && !clashes) return true;

    const label = textOf(row[0] ?? []);
    if (hasFigures(row)) return record.length < 4 && record.every(isLabelOnly) && CARRIES_ON.test(label);
    if (!label) return true;
    return (
      CARRIES_ON.test(label) &&
      filledCells(row).every((cell) => CARRIES_ON.test(textOf(cell))) &&
      isWrapped(row, previous)
    );
  });
  return records.map(mergeRows);
}

function mergeRows(rows: Cell[][]): Cell[] {
  return (rows[0] ?? []).map((_, column) => rows.flatMap((row) => row[column] ?? []));
}

function hasFigures(row: Cell[]): boolean {
  return filledCells(row.slice(1)).some((cell) => isFigure(textOf(cell)));
}

function isLabelOnly(row: Cell[]): boolean {
  return filledCells(row.slice(1)).length === 0 && !textOf(row[0] ?? []).endsWith(":");
}

/** In a table written all in lower case, a full row is a new record. */
function isWrapped(row: Cell[], previous: Cell[]): boolean {
  return filledCells(row).length < row.length || !CARRIES_ON.test(textOf(previous[0] ?? []));
}
