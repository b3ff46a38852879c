import type { Rule } from "../content/rules.js";
import { type Box, centreOf, widthOf } from "../geometry.js";
import { isBold, isFigure, isMarker, isMonospace, type Line } from "../layout/lines.js";
import { quantile, shareOf } from "../lists.js";
import { type Cell, filledCells, type Table, textOf } from "./table.js";

/** How far above and below its text, in points, a table's rules may lie. */
const RULE_REACH = 12;

/** Whether text that falls into rows and columns is a table, and not a list, a formula or code. */
export function isTable(table: Table, level: Rule[]): boolean {
  const records = table.rows.filter((row) => filledCells(row).length >= 2);
  const [header = [], ...body] = records;
  const values = body.flatMap((row) => filledCells(row.slice(1)));
  const figureShare = shareOf(values, (cell) => isFigure(textOf(cell)));
  if (shareOf(records.flat(), (cell) => cell.length > 0) < 0.55 || !linesUp(records)) return false;
  if (figureShare < 0.5 && shareOf(records.flat(2), isMonospace) > 0.7) return false;

  const rules = level.filter((rule) => runsAcross(rule, table)).length;
  if (rules >= 3 || (rules === 2 && figureShare > 0.5)) return records.length >= 2;
  if (records.length < 3 || shareOf(records.flatMap(filledCells), isFormula) > 0.3) return false;
  const hasBoldHeader = header.flat().every(isBold) && !values.flat().some(isBold);
  if (isNumberedList(body) && (header.length === 2 || figureShare < 0.3)) return false;
  if (hasBoldHeader || figureShare >= (header.length === 2 ? 0.7 : 0.3)) return true;
  return header.length > 2 && records.length >= 4 && shareOf(records, hasWideGap) > 0.6;
}

/** Wider than the spaces of justified text. */
function hasWideGap(row: Cell[]): boolean {
  const starts = row.flatMap((cell) => cell.slice(0, 1));
  return starts.slice(1).some((line, index) => line.left - (starts[index] as Line).right > 2 * line.size);
}

function runsAcross({ at, from, to }: Rule, box: Box): boolean {
  const isNear = at > box.top - RULE_REACH && at < box.bottom + RULE_REACH;
  return isNear && Math.min(to, box.right) - Math.max(from, box.left) > 0.8 * widthOf(box);
}

function isFormula(cell: Cell): boolean {
  return /[=∑∏∫⌊⌋{}]|^[()[\]]+$/.test(textOf(cell));
}

/** List items, references with their keys, or formulas with their numbers at the margin. */
function isNumberedList(records: Cell[][]): boolean {
  return shareOf(records, (row) => row.map(textOf).some((text) => isMarker(text) || /^\[\S{1,12}\]$/.test(text))) > 0.7;
}

/** In a real column the cells share a left edge, a right edge or a centre. */
function linesUp(records: Cell[][]): boolean {
  const columns = (records[0] ?? []).map((_, column) => records.flatMap((row) => row[column]?.slice(0, 1) ?? []));
  const edges = [(cell: Box): number => cell.left, (cell: Box): number => cell.right, centreOf];
  const isAligned = (cells: Line[]): boolean =>
    edges.some((edgeOf) => {
      const usual = quantile(cells.map(edgeOf), 0.5);
      return cells.length >= 2 && shareOf(cells, (cell) => Math.abs(edgeOf(cell) - usual) < 0.6 * cell.size) >= 0.5;
    });
  return shareOf(columns, isAligned) >= 0.5;
}
