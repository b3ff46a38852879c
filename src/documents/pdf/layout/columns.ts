import { boxAround, middleOf, widthOf } from "../geometry.js";
import { groupsOf, quantile, runsOf, shareOf } from "../lists.js";
import type { Table } from "../tables/table.js";
import { isFigure, isRightToLeft, isWordy, type Line } from "./lines.js";

/** What is put in reading order: a phrase, or a table that has been found already. */
export type Piece = Line | Table;

const MAX_DEPTH = 12;
const MAX_CANDIDATES = 12;
const MIN_LINES = 3;
const NEIGHBOURS = 8;

export const isLine = (piece: Piece): piece is Line => "words" in piece;

/** Cuts a page into regions of one column each, in reading order. */
export function splitColumns(pieces: Piece[], depth = 0): Piece[][] {
  const sorted = pieces.toSorted((a, b) => middleOf(a) - middleOf(b));
  const best = depth < MAX_DEPTH ? longestGutter(sorted) : undefined;
  if (!best) return sorted.length ? [sorted] : [];

  const inside = new Set(best.pieces);
  const outside = sorted.filter((piece) => !inside.has(piece));
  const middle = middleOf(boxAround(best.pieces));
  const sides = sidesOf(best.pieces, best.x);
  if (shareOf(best.pieces.filter(isLine), (line) => isRightToLeft(line.text)) > 0.5) sides.reverse();
  const above = outside.filter((piece) => middleOf(piece) < middle);
  const below = outside.filter((piece) => middleOf(piece) >= middle);
  return [above, ...sides, below].flatMap((part) => splitColumns(part, depth + 1));
}

function longestGutter(pieces: Piece[]): { x: number; pieces: Piece[] } | undefined {
  let best: { x: number; pieces: Piece[] } | undefined;
  for (const x of gutterCandidates(pieces.filter(isLine))) {
    const crosses = (piece: Piece): boolean => piece.left < x && piece.right > x;
    const open = new Set(pieces.filter((_, index) => !spansGutter(pieces, index, crosses)));
    for (const run of runsOf(pieces, (piece, previous) => open.has(piece) && open.has(previous))) {
      if (run.length <= Math.max(MIN_LINES, best?.pieces.length ?? 0)) continue;
      for (const stretch of columnStretches(run, x)) {
        if (stretch.length > (best?.pieces.length ?? 0) && areColumns(stretch, x)) best = { x, pieces: stretch };
      }
    }
  }
  return best;
}

/** Whether a piece crosses the gutter, shares a line with one that does, or is the short last line under one. */
function spansGutter(pieces: Piece[], index: number, crosses: (piece: Piece) => boolean): boolean {
  const [previous, piece, next] = [pieces[index - 1], pieces[index] as Piece, pieces[index + 1]];
  const middle = middleOf(piece);
  const near = pieces.slice(Math.max(0, index - NEIGHBOURS), index + NEIGHBOURS + 1);
  if (crosses(piece) || near.some((other) => other.top < middle && middle < other.bottom && crosses(other)))
    return true;
  const isAlone = isLine(piece) && (next?.top ?? Infinity) > piece.bottom;
  return isAlone && previous !== undefined && crosses(previous) && piece.top - previous.bottom < 0.5 * piece.size;
}

/** A gutter lies just before an edge at which many lines start, or just after one at which many end. */
function gutterCandidates(lines: Line[]): number[] {
  const { left, right } = boxAround(lines);
  const starts = lines.map((line) => line.left - 0.4 * line.size);
  const ends = lines.filter(isWordy).map((line) => line.right + 0.4 * line.size);
  const edges = [...starts, ...ends].filter((x) => x > left + 30 && x < right - 30);
  return [...groupsOf(edges, (x) => Math.round(x / 3))]
    .filter(([, same]) => same.length >= 2)
    .sort(([, a], [, b]) => b.length - a.length)
    .slice(0, MAX_CANDIDATES)
    .map(([, same]) => quantile(same, 0.5));
}

/** Leaves out what only happens not to cross the gutter: a wide table with a gap there, or a heading below. */
function columnStretches(run: Piece[], x: number): Piece[][] {
  const size = quantile(
    run.filter(isLine).map((line) => line.size),
    0.5,
  );
  let bottom = -Infinity;
  const bands = runsOf(run, (piece, previous) => {
    bottom = Math.max(bottom, previous.bottom);
    return piece.top - bottom < size;
  });
  const isAcross = (band: Piece[]): boolean => turnsOf(band, x).length > 3 && !sidesOf(band, x).every(isRunningText);
  const across = new Set(bands.filter(isAcross));
  const stretches = runsOf(bands, (band, previous) => !across.has(band) && !across.has(previous));
  return stretches.map((stretch) => withoutAfterword(stretch.flat(), x));
}

/** What is drawn last, on the left and below all the rest, comes after both columns. */
function withoutAfterword(pieces: Piece[], x: number): Piece[] {
  const turns = turnsOf(pieces, x);
  const last = turns.at(-1) ?? [];
  const { left, top } = boxAround(last);
  const isAfterword = turns.length >= 3 && left < x && top >= boxAround(turns.slice(0, -1).flat()).bottom - 1;
  return isAfterword ? pieces.filter((piece) => middleOf(piece) < top) : pieces;
}

/** Columns of text, as against the columns of a table. */
function areColumns(pieces: Piece[], x: number): boolean {
  const sides = sidesOf(pieces, x);
  const [left, right] = [boxAround(sides[0]), boxAround(sides[1])];
  if (Math.min(left.bottom, right.bottom) <= Math.max(left.top, right.top)) return false;
  // Writers draw a column to its end before they start the next, but a table row by row.
  const drawnInTurn = turnsOf(pieces, x).length <= Math.min(5, 2 + pieces.length / 15);
  const running = sides.filter(isRunningText).length;
  if (running === 2) return true;
  if (!drawnInTurn) return false;
  return running === 1 || sides.every(isList);
}

function sidesOf(pieces: Piece[], x: number): [Piece[], Piece[]] {
  return [pieces.filter((piece) => piece.left < x), pieces.filter((piece) => piece.left >= x)];
}

/** The lines in the order of drawing, cut wherever it passes from one side to the other. */
function turnsOf(pieces: Piece[], x: number): Line[][] {
  const drawn = pieces.filter(isLine).sort((a, b) => (a.words[0]?.order ?? 0) - (b.words[0]?.order ?? 0));
  return runsOf(drawn, (line, previous) => line.left < x === previous.left < x);
}

/** Long lines of even width make up most of it. */
function isRunningText(side: Piece[]): boolean {
  const lines = side.filter(isLine);
  const wordy = lines.filter(isWordy);
  const full = quantile(wordy.map(widthOf), 0.7);
  const even = wordy.filter((line) => Math.abs(widthOf(line) - full) < 0.15 * full);
  const length = (some: Line[]): number => some.reduce((sum, line) => sum + line.text.length, 0);
  const isAlone = even.length >= 0.3 * lines.length || widthOf(boxAround(lines)) < 1.2 * full;
  return even.length >= MIN_LINES && length(even) >= 0.5 * length(lines) && isAlone;
}

/** Short entries one under another, as in an index. */
function isList(side: Piece[]): boolean {
  const lines = side.filter(isLine);
  return lines.length >= MIN_LINES && shareOf(lines, (line) => isFigure(line.text)) < 0.25;
}
