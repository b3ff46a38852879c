import { hasRule, type Rule, SNAP } from "../content/rules.js";
import type { Word } from "../content/words.js";
import { type Box, centreOf, middleOf } from "../geometry.js";
import { linesOf, phrasesOf } from "../layout/lines.js";
import { turnedLines } from "../layout/turned.js";
import { countUpTo, groupsOf } from "../lists.js";
import type { Grid } from "./grids.js";
import type { Cell } from "./table.js";

/** Sets words into the cells of a grid. */
export function fillGrid(grid: Grid, words: Word[], turnedWords: Word[]): Cell[][] {
  const { xs, ys } = grid;
  const owners = ownersOf(grid, words);
  const ownerOf = (word: Word): number | undefined => owners[squareOf(word, grid)];
  const [upright, turned] = [groupsOf(words, ownerOf), groupsOf(turnedWords, ownerOf)];
  const cellAt = (square: number): Cell => [
    ...linesOf(upright.get(square) ?? []),
    ...turnedLines(turned.get(square) ?? []),
  ];
  return ys.slice(1).map((_, row) => xs.slice(1).map((__, column) => cellAt(row * (xs.length - 1) + column)));
}

/** Squares are numbered row by row. */
function squareOf(box: Box, { xs, ys }: Grid): number {
  return slotOf(ys, middleOf(box)) * (xs.length - 1) + slotOf(xs, centreOf(box));
}

function slotOf(edges: number[], at: number): number {
  return Math.min(countUpTo(edges, at), edges.length - 1) - 1;
}

/** For each square, the first square of its cell: it joins its neighbour on the left or above unless they are parted. */
function ownersOf(grid: Grid, words: Word[]): number[] {
  const { xs, ys } = grid;
  const width = xs.length - 1;
  const between = (edges: number[], index: number): number => ((edges[index] ?? 0) + (edges[index + 1] ?? 0)) / 2;
  const rulesAt = (rules: Rule[], edges: number[]): Rule[][] =>
    edges.map((edge) => rules.filter((rule) => rule.at >= edge && rule.at <= edge + 2 * SNAP));
  const [uprights, levels] = [rulesAt(grid.upright, xs), rulesAt(grid.level, ys)];
  const isRuled = (rules: Rule[] = [], along: number): boolean => hasRule(rules, -Infinity, Infinity, along);
  const parted = partedByGaps(grid, words);

  const owners: number[] = [];
  for (let square = 0; square < width * (ys.length - 1); square++) {
    const [row, column] = [Math.floor(square / width), square % width];
    const joinsLeft = column > 0 && !isRuled(uprights[column], between(ys, row)) && !parted.has(square);
    const joinsAbove = row > 0 && !isRuled(levels[row], between(xs, column));
    const neighbour = joinsLeft ? square - 1 : joinsAbove ? square - width : square;
    owners.push(owners[neighbour] ?? square);
  }
  return owners;
}

/** The squares whose text a gap sets off from the text on their left, as where only the header has upright rules. */
function partedByGaps(grid: Grid, words: Word[]): Set<number> {
  const parted = new Set<number>();
  const crossed: number[] = [];
  for (const line of linesOf(words)) {
    for (const [index, phrase] of phrasesOf(line, 0.8).entries()) {
      const squares = phrase.words.map((word) => squareOf({ ...phrase, left: word.left, right: word.right }, grid));
      const [first = 0, last = 0] = [squares[0], squares.at(-1)];
      if (index > 0) parted.add(first);
      for (let square = first + 1; square <= last; square++) crossed.push(square);
    }
  }
  for (const square of crossed) parted.delete(square);
  return parted;
}
