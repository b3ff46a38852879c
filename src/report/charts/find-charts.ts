import type { Claim } from "../../state/result.js";
import { shorten } from "../../text/format.js";
import { fill } from "../labels.js";
import type { Report } from "../parts/compose.js";
import type { Inline, Node } from "../tree/nodes.js";
import { citedIds, wordsOf } from "../tree/runs.js";
import { type Chart, SERIES_COLOURS, type Series } from "./chart.js";
import { readPeriods } from "./periods.js";
import { type Figures, readFigures } from "./read-figures.js";
import { isKnownUnit, unitInHeading } from "./units.js";

type Table = Extract<Node, { kind: "table" }>;

interface Cell {
  text: string;
  isReliable: boolean;
}

/** A table read in one direction: each line is a possible series, with a cell for each category. */
interface Grid {
  corner: string;
  categories: string[];
  lines: { name: string; cells: Cell[] }[];
}

const MIN_POINTS = 3;
const MAX_POINTS = { bars: 24, lines: 60 };
const MAX_CHARTS = 2;

/** The charts that a table's cited figures allow. Most tables allow none. */
export function findCharts(table: Table, report: Report): Chart[] {
  const [header = [], ...rows] = [table.header, ...table.rows].map((row) => cellsOf(row, report));
  const columns = header.map(({ text }, i) => ({
    name: text,
    cells: rows.map((row) => row[i] ?? { text: "", isReliable: false }),
  }));
  // A column that only numbers the rows does not name them, and one that only cites holds no words.
  const [first, ...rest] = columns.filter(
    ({ cells }, i) => cells.some(({ text }) => text) && (i > 0 || cells.some(({ text }, n) => text !== `${n + 1}`)),
  );
  if (!first) return [];
  const names = first.cells.map(({ text }) => text);
  const byColumn: Grid = { corner: first.name, categories: names, lines: rest };
  const byRow: Grid = {
    corner: first.name,
    categories: rest.map(({ name }) => name),
    lines: names.map((name, i) => ({ name, cells: rest.flatMap(({ cells }) => cells[i] ?? []) })),
  };
  const grids = readPeriods(byRow.categories) ? [byRow, byColumn] : [byColumn, byRow];
  const charts = grids.map((grid) => chartsOf(grid, report, grid === byRow));
  return charts.find((found) => found.length > 0)?.slice(0, MAX_CHARTS) ?? [];
}

function cellsOf(row: Inline[][], report: Report): Cell[] {
  const runs = row.flat();
  const claim = report.claims[runs.find((run) => run.claim !== undefined)?.claim ?? -1];
  const cited = citedIds(runs).filter((id) => !report.sources.get(id)?.retracted);
  return row.map(wordsOf).map((text) => ({ text, isReliable: isReliable(text, claim, cited, report) }));
}

function isReliable(text: string, claim: Claim | undefined, cited: number[], { conflicts }: Report): boolean {
  if (claim?.verdict !== "supported" || cited.length === 0) return false;
  const [number = ""] = numbersIn(text);
  const hasNumber = ({ quote }: { quote: string }): boolean => numbersIn(quote).includes(number);
  // In a row of reasoning, a figure that no passage has is the writer's estimate.
  if (claim.kind === "analysis" && !claim.evidence.some(hasNumber)) return false;
  return !conflicts.some(({ sides }) => sides.some((side) => cited.includes(side.sourceId) && hasNumber(side)));
}

function numbersIn(text: string): string[] {
  return (text.normalize("NFKC").match(/\d+(?:[.,]\d+| \d{3}\b)*/g) ?? []).map((number) => number.replace(/\D/g, ""));
}

function chartsOf(grid: Grid, report: Report, isByRow: boolean): Chart[] {
  const { categories, corner } = grid;
  if (new Set(categories).size < categories.length || unitsVary(grid)) return [];
  const locale = localeOf(report.language);
  // Across a row the columns are mostly different things, such as a price and a fee, unless they are periods.
  if (isByRow && !readPeriods(categories) && !rowsDifferInUnit(grid, locale)) return [];

  const groups = new Map<string, { shownUnit: string; series: Series[] }>();
  for (const { name, cells } of grid.lines) {
    const texts = cells.map(({ text }) => text);
    const isHeadedByCorner = (isByRow || readPeriods([name])) && !unitInHeading(name) && unitInHeading(corner);
    const figures = readFigures(isHeadedByCorner ? corner : name, texts, locale);
    const points = figures?.points.map((point, i) => (cells[i]?.isReliable ? point : undefined)) ?? [];
    const count = points.filter(Boolean).length;
    if (!figures || count < MIN_POINTS || count <= cells.length / 2) continue;
    if (!groups.has(figures.unit)) groups.set(figures.unit, { shownUnit: figures.shownUnit, series: [] });
    groups.get(figures.unit)?.series.push({ name, points });
  }
  return [...groups.values()].flatMap(({ series, shownUnit }) => {
    const names = series.map(({ name }) => name).join(", ");
    const subject = isByRow && unitInHeading(corner) ? `${corner}: ${names}` : names;
    const title = shorten(subject, 100) + (shownUnit && ` (${shownUnit})`);
    const chart = inOrderOfTime({ kind: "bars", title, categories, series, locale });
    const values = new Set(series.flatMap(({ points }) => points.flatMap((point) => point?.value ?? [])));
    const fits = series.length <= SERIES_COLOURS.length && series.length * categories.length <= MAX_POINTS[chart.kind];
    return fits && values.size > 1 ? { ...chart, caveat: caveatOf(chart, report) } : [];
  });
}

/** Each row may bring its own unit, in its name or in a column of units, while the cells look alike. */
function unitsVary({ categories, lines }: Grid): boolean {
  const isUnit = ({ text }: Cell): boolean => !/\d/.test(text) && text.length <= 20 && isKnownUnit(text);
  const listed = lines.filter(({ cells }) => cells.every(isUnit)).map(({ cells }) => cells.map(({ text }) => text));
  return [categories.map(unitInHeading), ...listed].some((units) => new Set(units).size > 1);
}

/** The mark of a table with a criterion in each row and a thing in each column. */
function rowsDifferInUnit({ lines }: Grid, locale: string): boolean {
  const read = ({ name, cells }: Grid["lines"][number]): Figures | undefined =>
    readFigures(
      name,
      cells.map(({ text }) => text),
      locale,
    );
  return new Set(lines.map((line) => read(line)?.unit)).size > 1;
}

/** A line would distort periods that are unevenly spaced, so those stay bars. */
function inOrderOfTime(chart: Chart): Chart {
  const starts = readPeriods(chart.categories);
  if (!starts) return chart;
  const order = starts.map((start, i) => ({ start, i })).sort((a, b) => a.start - b.start);
  const steps = order.slice(1).map(({ start }, i) => start - (order[i]?.start ?? 0));
  return {
    ...chart,
    kind: new Set(steps).size === 1 ? "lines" : "bars",
    categories: order.map(({ i }) => chart.categories[i] ?? ""),
    series: chart.series.map(({ name, points }) => ({ name, points: order.map(({ i }) => points[i]) })),
  };
}

function caveatOf({ categories, series }: Chart, { labels }: Report): string | undefined {
  const names = categories.flatMap((category, i) => {
    const lacking = series.filter(({ points }) => !points[i]).map(({ name }) => name);
    if (lacking.length === 0) return [];
    return lacking.length === series.length ? category : `${category} (${lacking.join(", ")})`;
  });
  return names.length > 0 ? fill(labels.notCharted, { names: shorten(names.join("; "), 200) }) : undefined;
}

/** A model wrote the tag, and Intl throws at one that is malformed. */
function localeOf(language: string): string {
  const [base = ""] = /^[a-z]{2,3}(?![a-z])/i.exec(language) ?? [];
  return Intl.NumberFormat.supportedLocalesOf(base || "en")[0] ?? "en";
}
