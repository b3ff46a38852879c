import type { PageContent } from "../content/read-page.js";
import type { Word } from "../content/words.js";
import { boxAround, holdsCentre, overlapOf } from "../geometry.js";
import { isFigure, type Line, linesOf, phrasesOf } from "../layout/lines.js";
import { runsOf, shareOf } from "../lists.js";
import { alignedRows } from "./aligned-rows.js";
import { isChart } from "./chart.js";
import { fillGrid } from "./fill-grid.js";
import { gridsOf } from "./grids.js";
import { splitRow } from "./split-rows.js";
import { type Cell, compact, filledCells, type Table, textOf } from "./table.js";

/** Finds the tables that are drawn as grids, and the words that they take. */
export function findRuledTables(page: PageContent): { tables: Table[]; taken: Set<Word> } {
  const tables: Table[] = [];
  const taken = new Set<Word>();
  for (const grid of gridsOf(page.rules)) {
    if (isChart(grid, page.curves)) continue;
    const isInside = (word: Word): boolean => holdsCentre(grid, word) && !taken.has(word);
    const words = page.words.filter(isInside);
    const cells = fillGrid(grid, words, page.turnedWords.filter(isInside));
    const captions = trimCaptions(cells);
    const body = joinStrayColumns(compact(cells));
    if (!isWellFilled(body, grid.xs.length * grid.ys.length)) continue;

    const lines = linesOf(words.filter((word) => !captions.has(word)));
    const rows = hidesColumns(body) ? alignedRows(lines, page.rules) : body.flatMap(splitRow);
    const placed = [...lines, ...rows.flat(2)];
    tables.push({ ...boxAround(placed), rows });
    for (const line of placed) for (const word of line.words) taken.add(word);
  }
  return { tables, taken };
}

/** Takes off a title or notes that share the table's frame, and returns their words. */
function trimCaptions(rows: Cell[][]): Set<Word> {
  const isCaption = (row: Cell[] | undefined): boolean => {
    const [only, ...others] = filledCells(row ?? []);
    return row !== undefined && others.length === 0 && (!only || (only === row[0] && textOf(only).length > 40));
  };
  const captions: Cell[][] = [];
  while (isCaption(rows[0])) captions.push(rows.shift() ?? []);
  while (isCaption(rows.at(-1))) captions.push(rows.pop() ?? []);
  return new Set(captions.flat(2).flatMap((line) => line.words));
}

function isWellFilled(rows: Cell[][], squares: number): boolean {
  const filled = rows.flatMap(filledCells).length;
  const isDense = filled >= 0.3 * rows.length * (rows[0]?.length ?? 0) && filled >= 0.04 * squares;
  return rows.filter((row) => filledCells(row).length >= 2).length >= 2 && isDense;
}

/** Whether the rules part only groups of columns, so that cells hold several figures side by side. */
function hidesColumns(rows: Cell[][]): boolean {
  const isSeveral = (line: Line): boolean => {
    const phrases = phrasesOf(line, 1);
    return (
      phrases.length > 1 &&
      phrases.slice(1).every((phrase) => isFigure(phrase.text)) &&
      /\d|\p{L}/u.test(phrases[0]?.text ?? "")
    );
  };
  const columns = (rows[0] ?? []).map((_, column) => rows.flatMap((row) => row[column] ?? []));
  return columns.some((lines) => lines.length >= 3 && shareOf(lines, isSeveral) > 0.5);
}

/** Neighbouring columns of which no row fills both are one, cut by a stray edge. */
function joinStrayColumns(rows: Cell[][]): Cell[][] {
  const columns = (rows[0] ?? []).map((_, column) => rows.map((row) => row[column] ?? []));
  const clash = (a: Cell[], b: Cell[]): boolean => a.some((cell, row) => cell.length > 0 && b[row]?.length);
  const groups = runsOf(columns, (column, _, group) => {
    const sharesWidth = overlapOf(boxAround(column.flat()), boxAround(group.flat(2))) > 0;
    return sharesWidth && !group.some((other) => clash(column, other));
  });
  return rows.map((_, row) => groups.map((group) => group.flatMap((column) => column[row] ?? [])));
}
