import { type Rule, type Rules, SNAP } from "../content/rules.js";
import type { Box } from "../geometry.js";
import { runsOf } from "../lists.js";

/** Rules that cross, with the edges of the columns and rows between them. */
export interface Grid extends Rules, Box {
  xs: number[];
  ys: number[];
}

const MAX_GRIDS = 50;
const MAX_SQUARES = 10_000;

export function gridsOf(rules: Rules): Grid[] {
  return connectedRules(rules)
    .map(({ level, upright }) => {
      const [xs, ys] = [edgesOf(upright, level), edgesOf(level, upright)];
      return {
        level,
        upright,
        xs,
        ys,
        left: xs[0] ?? 0,
        right: xs.at(-1) ?? 0,
        top: ys[0] ?? 0,
        bottom: ys.at(-1) ?? 0,
      };
    })
    .filter(({ xs, ys }) => xs.length >= 3 && ys.length >= 3 && xs.length * ys.length <= MAX_SQUARES)
    .slice(0, MAX_GRIDS);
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
