import { apply, type Box, boxAround, boxBetween, heightOf, type Matrix, type Point, widthOf } from "../geometry.js";

/** What one painted path adds to a page. */
export interface Drawing {
  /** Level and upright lines, among them the edges of shaded boxes. */
  rules: Box[];
  /** Curves and slanted lines, which mark a chart or diagram. */
  curves: Box[];
}

/** pdf.js packs a path as a code followed by that many numbers. */
const [MOVE, LINE, CLOSE] = [0, 1, 4];
const OPERAND_COUNTS = [2, 2, 6, 4, 0];
const MAX_THICKNESS = 3.5;
const STRAIGHT = 1;
/** Rounded corners and dots are smaller than this. */
const MIN_CURVE = 8;

export function tracePath(path: ArrayLike<number>, matrix: Matrix, isStroked: boolean, drawing: Drawing): void {
  for (const points of subpathsOf(path, matrix)) {
    const [first] = points;
    if (first && !isStroked) points.push(first);
    const sides = points.slice(1).map((point, index) => boxBetween(points[index] ?? point, point));
    const box = boxAround(sides);
    if (sides.length === 0) continue;
    if (thicknessOf(box) <= (isStroked ? STRAIGHT : MAX_THICKNESS)) drawing.rules.push(box);
    else if (sides.some((side) => thicknessOf(side) > STRAIGHT && lengthOf(side) > MIN_CURVE)) drawing.curves.push(box);
    else for (const side of sides) if (thicknessOf(side) <= STRAIGHT) drawing.rules.push(side);
  }
}

const thicknessOf = (box: Box): number => Math.min(widthOf(box), heightOf(box));
const lengthOf = (box: Box): number => Math.max(widthOf(box), heightOf(box));

/** The corners of each subpath; a curve counts as a line to its end. */
function subpathsOf(path: ArrayLike<number>, matrix: Matrix): Point[][] {
  const subpaths: Point[][] = [];
  for (let at = 0; at < path.length; at++) {
    const code = path[at] ?? LINE;
    at += OPERAND_COUNTS[code] ?? 0;
    if (code === MOVE) subpaths.push([]);
    const points = subpaths.at(-1);
    const point = code === CLOSE ? points?.[0] : apply(matrix, path[at - 1] ?? 0, path[at] ?? 0);
    if (point) points?.push(point);
  }
  return subpaths;
}
