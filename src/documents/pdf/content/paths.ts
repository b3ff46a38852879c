import { apply, type Box, boxAround, boxBetween, heightOf, type Matrix, type Point, widthOf } from "../geometry.js";

/** What one painted path adds to a page. */
export interface Drawing {
  /** Level and upright lines, among them the edges of shaded boxes. */
  rules: Box[];
  /** Curves and slanted lines, which mark a chart or diagram. */
  curves: Box[];
  /** Small round or square spots, as browsers draw for bullets. */
  dots: Box[];
  shades: (Box & { fill: string })[];
}

/** pdf.js packs a path as a code followed by that many numbers. */
const [MOVE, LINE, CLOSE] = [0, 1, 4];
const OPERAND_COUNTS = [2, 2, 6, 4, 0];
const MAX_THICKNESS = 3.5;
const STRAIGHT = 1;
const RECENT_SHADES = 8;
/** Rounded corners and dots are smaller than this. */
const MIN_CURVE = 8;

/** `fill` is the colour of a path that is filled and not stroked. */
export function tracePath(path: ArrayLike<number>, matrix: Matrix, fill: string | undefined, drawing: Drawing): void {
  for (const points of subpathsOf(path, matrix)) {
    const [first] = points;
    if (first && fill) points.push(first);
    const sides = points.slice(1).map((point, index) => boxBetween(points[index] ?? point, point));
    const box = boxAround(sides);
    if (sides.length === 0 || (fill && isHidden(box, fill, drawing))) continue;
    if (isDot(box)) drawing.dots.push(box);
    else if (thicknessOf(box) <= (fill ? MAX_THICKNESS : STRAIGHT)) drawing.rules.push(box);
    else if (sides.some((side) => thicknessOf(side) > STRAIGHT && lengthOf(side) > MIN_CURVE)) drawing.curves.push(box);
    else {
      if (fill) drawing.shades.push({ ...box, fill });
      for (const side of sides) if (thicknessOf(side) <= STRAIGHT) drawing.rules.push(side);
    }
  }
}

/** Word shades a cell, and then each line of text in it again. */
function isHidden(box: Box, fill: string, { shades }: Drawing): boolean {
  return shades.slice(-RECENT_SHADES).some((shade) => {
    const around = boxAround([shade, box]);
    return shade.fill === fill && widthOf(around) < widthOf(shade) + 1 && heightOf(around) < heightOf(shade) + 1;
  });
}

const isDot = (box: Box): boolean => thicknessOf(box) > 2 && lengthOf(box) < Math.min(6, 1.2 * thicknessOf(box));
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
