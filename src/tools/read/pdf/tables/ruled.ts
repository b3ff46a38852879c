import type { PageContent } from "../content/read-page.js";
import { hasRule, type Rule, type Rules, SNAP } from "../content/rules.js";
import type { Word } from "../content/words.js";
import { type Box, centreOf, holdsCentre, middleOf } from "../geometry.js";
import { isFigure, type Line, linesOf, phrasesOf } from "../layout/lines.js";
import { turnedLines } from "../layout/turned.js";
import { countUpTo, groupsOf, runsOf, shareOf } from "../lists.js";
import { alignedRows } from "./aligned-rows.js";
import { isChart } from "./chart.js";
import { type Cell, compact, filledCells, type Table, textOf } from "./table.js";
import { joinWrappedRows } from "./wrapped-rows.js";

const MAX_GRIDS = 50;
const MAX_CELLS = 10_000;

/** Finds the tables that are drawn as grids, and the words that they take. */
export function findRuledTables(page: PageContent): { tables: Table[]; taken: Set<Word> } {
  const tables: Table[] = [];
  const taken = new Set<Word>();
  for (const grid of connectedRules(page.rules).slice(0, MAX_GRIDS)) {
    const xs = edgesOf(grid.upright, grid.level);
    const ys = edgesOf(grid.level, grid.upright);
    if (xs.length < 3 || ys.length < 3 || xs.length * ys.length > MAX_CELLS) continue;
    const box = { left: xs[0] ?? 0, right: xs.at(-1) ?? 0, top: ys[0] ?? 0, bottom: ys.at(-1) ?? 0 };
    const isInside = (word: Word): boolean => holdsCentre(box, word) && !taken.has(word);
    const [words, turned] = [page.words.filter(isInside), page.turnedWords.filter(isInside)];
    if (isChart(box, page.curves)) continue;

    const rows = fillGrid(grid, xs, ys, [...words, ...turned], new Set(turned));
    const captions = trimCaptions(rows);
    const body = compact(rows);
    if (!isTable(body, xs.length * ys.length)) continue;
    const own = [...words, ...turned].filter((word) => !captions.has(word));
    const lines = linesOf(words.filter((word) => !captions.has(word)));
    const found = hidesColumns(body) ? alignedRows(lines, page.rules) : body.flatMap(splitRecords);
    tables.push({ ...shrink(box, lines, captions.size > 0), rows: found });
    for (const word of hidesColumns(body) ? lines.flatMap((line) => line.words) : own) taken.add(word);
  }
  return { tables, taken };
}

function shrink(box: Box, lines: Line[], hasCaption: boolean): Box {
  return hasCaption ? { ...box, top: lines[0]?.top ?? box.top, bottom: lines.at(-1)?.bottom ?? box.bottom } : box;
}

/** Groups the rules that touch one another. */
function connectedRules({ level, upright }: Rules): Rules[] {
  const reaches = (rule: Rule, at: number): boolean => rule.from - SNAP <= at && at <= rule.to + SNAP;
  const touch = (a: Rule, b: Rule): boolean => reaches(a, b.at) && reaches(b, a.at);
  const [freeLevel, freeUpright] = [new Set(level), new Set(upright)];
  const claim = (free: Set<Rule>, rule: Rule): Rule[] =>
    [...free].filter((other) => touch(rule, other) && free.delete(other));

  const grids: Rules[] = [];
  for (const seed of freeUpright) {
    freeUpright.delete(seed);
    const grid: Rules = { level: [], upright: [seed] };
    for (const rule of grid.upright) {
      for (const crossing of claim(freeLevel, rule)) {
        grid.level.push(crossing);
        grid.upright.push(...claim(freeUpright, crossing));
      }
    }
    if (grid.level.length >= 2) grids.push(grid);
  }
  return grids;
}

/** Where the rules lie, and where the crossing ones end, as a table may have no outer border. */
function edgesOf(rules: Rule[], crossing: Rule[]): number[] {
  const ends = [Math.min(...crossing.map((rule) => rule.from)), Math.max(...crossing.map((rule) => rule.to))];
  const all = [...rules.map((rule) => rule.at), ...ends].sort((a, b) => a - b);
  return runsOf(all, (at, previous) => at - previous <= SNAP).map((same) => same[0] ?? 0);
}

function fillGrid(grid: Rules, xs: number[], ys: number[], words: Word[], turned: Set<Word>): Cell[][] {
  const width = xs.length - 1;
  const between = (edges: number[], index: number): number => ((edges[index] ?? 0) + (edges[index + 1] ?? 0)) / 2;
  const rulesAt = (rules: Rule[], edges: number[]): Rule[][] =>
    edges.map((edge) => rules.filter((rule) => rule.at >= edge && rule.at <= edge + 2 * SNAP));
  const [uprights, levels] = [rulesAt(grid.upright, xs), rulesAt(grid.level, ys)];
  const isRuled = (rules: Rule[] = [], along: number): boolean => hasRule(rules, -Infinity, Infinity, along);

  // Each square belongs to the cell of its neighbour on the left or above, unless a rule parts them.
  const owners: number[] = [];
  for (let square = 0; square < width * (ys.length - 1); square++) {
    const [row, column] = [Math.floor(square / width), square % width];
    const joinsLeft = column > 0 && !isRuled(uprights[column], between(ys, row));
    const joinsAbove = row > 0 && !isRuled(levels[row], between(xs, column));
    owners.push((joinsLeft ? owners[square - 1] : joinsAbove ? owners[square - width] : square) ?? square);
  }
  const slot = (edges: number[], at: number): number => Math.min(countUpTo(edges, at), edges.length - 1) - 1;
  const cells = groupsOf(words, (word) => owners[slot(ys, middleOf(word)) * width + slot(xs, centreOf(word))]);
  const linesIn = (cell: Word[] = []): Cell => [
    ...linesOf(cell.filter((word) => !turned.has(word))),
    ...turnedLines(cell.filter((word) => turned.has(word))),
  ];
  return ys.slice(1).map((_, row) => xs.slice(1).map((__, column) => linesIn(cells.get(row * width + column))));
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

function isTable(rows: Cell[][], squares: number): boolean {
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

/** Cuts a ruled row that holds several records, each with its figures on a line of its own. */
function splitRecords(row: Cell[]): Cell[][] {
  const isStack = (cell: Cell): boolean => cell.length >= 2 && shareOf(cell, (line) => isFigure(line.text)) > 0.7;
  const stacks = row.filter(isStack);
  const records = stacks.reduce((longest, cell) => (cell.length > longest.length ? cell : longest), []);
  const labelled = row.some((cell) => !isStack(cell) && cell.length >= records.length);
  const isAside = shareOf(records, (line) => /^[([]/.test(line.text)) === 0.5;
  if (records.length === 0 || isAside || (stacks.length < 2 && !(labelled && records.length > 2))) return [row];

  const starts = linesOf(row.flat().flatMap((line) => line.words)).map((line) => line.top);
  const split: Cell[][] = starts.map(() => row.map(() => []));
  for (const [column, cell] of row.entries()) {
    for (const line of cell) split[Math.max(0, countUpTo(starts, line.top + 1) - 1)]?.[column]?.push(line);
  }
  return joinWrappedRows(split);
}
