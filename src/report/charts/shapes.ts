// A chart as shapes, for the page and the PDF. An `x` is a share of the width and a `y` is in pixels, so the
// drawing fits a phone while its text keeps its size.
import { shorten } from "../../text/format.js";
import type { Chart } from "./chart.js";

export type Shape =
  | { kind: "bar"; x: number; y: number; width: number; height: number; series: number }
  | { kind: "dot"; x: number; y: number; series: number }
  /** With no series, a line of the grid. */
  | { kind: "line"; x: number; y: number; toX: number; toY: number; series?: number }
  | { kind: "text"; x: number; y: number; text: string; anchor: "start" | "middle" | "end"; isSoft?: boolean };

export interface Drawing {
  height: number;
  shapes: Shape[];
}

const ROW = 18;
const BAR = 13;
const PLOT_HEIGHT = 170;
/** The share of the width that is kept free for the longest bar's figure. */
const FIGURE_ROOM = 0.28;
const GAP = 0.012;
const MAX_LABEL = 44;
/** What fits side by side on a phone. */
const CHARACTERS_ACROSS = 38;

export function shapesOf(chart: Chart): Drawing {
  const legend = chart.series.length > 1 ? legendOf(chart) : [];
  const top = legend.length > 0 ? chart.series.length * ROW + 6 : 0;
  const { height, shapes } = chart.kind === "bars" ? barsOf(chart, top) : linesOf(chart, top);
  return { height, shapes: [...legend, ...shapes] };
}

function legendOf({ series }: Chart): Shape[] {
  return series.flatMap(({ name }, i): Shape[] => [
    { kind: "bar", x: 0, y: i * ROW + 5, width: 0.02, height: 8, series: i },
    { kind: "text", x: 0.02 + GAP, y: i * ROW + 13, text: shorten(name, MAX_LABEL), anchor: "start" },
  ]);
}

/** Bars start at zero. Each has its name above it and its figure at its end, so there is no axis to read. */
function barsOf(chart: Chart, top: number): Drawing {
  const values = valuesOf(chart);
  const [low, high] = [Math.min(0, ...values), Math.max(0, ...values)];
  const xOf = (value: number): number => ((value - low) / (high - low)) * (1 - FIGURE_ROOM);
  const shapes: Shape[] = [];
  let y = top;
  for (const [i, category] of chart.categories.entries()) {
    if (!chart.series.some(({ points }) => points[i])) continue;
    shapes.push({ kind: "text", x: 0, y: y + 13, text: shorten(category, MAX_LABEL), anchor: "start" });
    y += ROW;
    for (const [series, { points }] of chart.series.entries()) {
      const point = points[i];
      if (!point) continue;
      const [x, end] = [xOf(Math.min(0, point.value)), xOf(Math.max(0, point.value))];
      shapes.push({ kind: "bar", x, y, width: end - x, height: BAR, series });
      if (low < 0) shapes.push({ kind: "line", x: xOf(0), y: y - 3, toX: xOf(0), toY: y + BAR + 3 });
      shapes.push({ kind: "text", x: end + GAP, y: y + 11, text: point.text, anchor: "start", isSoft: true });
      y += BAR + 2;
    }
    y += 4;
  }
  return { height: y, shapes };
}

function linesOf(chart: Chart, top: number): Drawing {
  const { categories, series, locale } = chart;
  const ticks = ticksOf(chart);
  const [low = 0, high = 1] = [ticks[0], ticks.at(-1)];
  const bottom = top + ROW + PLOT_HEIGHT;
  const xOf = (i: number): number => 0.16 + (0.76 * i) / (categories.length - 1);
  const yOf = (value: number): number => bottom - ((value - low) / (high - low)) * PLOT_HEIGHT;
  const format = new Intl.NumberFormat(locale, {
    notation: Math.max(-low, high) >= 1e6 ? "compact" : "standard",
    maximumSignificantDigits: 6,
  });
  const longest = Math.max(...categories.map((category) => category.length));
  const labelEvery = Math.ceil((categories.length * (longest + 2)) / CHARACTERS_ACROSS);

  const grid = ticks.flatMap((tick): Shape[] => [
    { kind: "line", x: 0, y: yOf(tick), toX: 1, toY: yOf(tick) },
    { kind: "text", x: 0, y: yOf(tick) - 4, text: format.format(tick), anchor: "start", isSoft: true },
  ]);
  const periods = categories.flatMap((text, i): Shape[] =>
    i % labelEvery === 0 ? [{ kind: "text", x: xOf(i), y: bottom + ROW, text, anchor: "middle" }] : [],
  );
  // A line breaks off where a figure is missing.
  const lines = series.flatMap(({ points }, series) =>
    points.flatMap((point, i): Shape[] => {
      if (!point) return [];
      const [at, next] = [{ x: xOf(i), y: yOf(point.value), series }, points[i + 1]];
      const onward: Shape[] = next ? [{ kind: "line", ...at, toX: xOf(i + 1), toY: yOf(next.value) }] : [];
      return [...onward, { kind: "dot", ...at }];
    }),
  );
  return { height: bottom + ROW + 6, shapes: [...grid, ...periods, ...lines] };
}

/** Round numbers that span the values. They include zero, unless that would flatten the line. */
export function ticksOf(chart: Chart): number[] {
  const values = valuesOf(chart);
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const low = least > 0 && least < most * 0.75 ? 0 : least;
  const rough = (most - low) / 5;
  const power = 10 ** Math.floor(Math.log10(rough));
  const step = power * ([1, 2, 5].find((multiple) => multiple * power >= rough) ?? 10);
  const first = Math.floor(low / step);
  const length = Math.ceil(most / step) - first + 1;
  return Array.from({ length }, (_, i) => Number(((first + i) * step).toPrecision(15)));
}

function valuesOf({ series }: Chart): number[] {
  return series.flatMap(({ points }) => points.flatMap((point) => point?.value ?? []));
}
