import { type Box, centreOf, heightOf, middleOf, widthOf } from "../geometry.js";
import { runsOf } from "../lists.js";

/** A straight line: at one height from left to right, or at one x from top to bottom. */
export interface Rule {
  at: number;
  from: number;
  to: number;
}

/** Each list is sorted by `at`. */
export interface Rules {
  level: Rule[];
  upright: Rule[];
}

/** Lines this close, in points, are one line. */
export const SNAP = 3;
/** Past this many lines one way, the page is a map or a drawing, and comparing them would only cost time. */
const MAX_RULES = 1000;

/** Joins the many pieces in which writers draw a table's borders into whole lines. */
export function joinRules(pieces: Box[]): Rules {
  const level = pieces.filter((box) => widthOf(box) > heightOf(box));
  const upright = pieces.filter((box) => heightOf(box) > widthOf(box));
  return {
    level: join(level.map((box) => ({ at: middleOf(box), from: box.left, to: box.right }))),
    upright: join(upright.map((box) => ({ at: centreOf(box), from: box.top, to: box.bottom }))),
  };
}

function join(pieces: Rule[]): Rule[] {
  const rules: Rule[] = [];
  pieces.sort((a, b) => a.at - b.at);
  for (const inLine of runsOf(pieces, (piece, _, [first = piece]) => piece.at - first.at <= SNAP)) {
    let open: Rule | undefined;
    for (const piece of inLine.sort((a, b) => a.from - b.from)) {
      if (open && piece.from <= open.to + SNAP) open.to = Math.max(open.to, piece.to);
      else {
        open = { ...piece };
        rules.push(open);
      }
    }
  }
  const long = rules.filter((rule) => rule.to - rule.from > 2 * SNAP);
  return long.length > MAX_RULES ? [] : long.sort((a, b) => a.at - b.at);
}

/** Whether a rule lies between `low` and `high` and passes `along`. */
export function hasRule(rules: Rule[], low: number, high: number, along: number): boolean {
  return rules.some((rule) => rule.at >= low && rule.at <= high && rule.from <= along && along <= rule.to);
}
