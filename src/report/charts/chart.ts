export interface Point {
  value: number;
  /** As the table has it. */
  text: string;
}

export interface Series {
  name: string;
  /** One for each category. Where the table has no reliable figure there is none. */
  points: (Point | undefined)[];
}

/** Figures of one unit from one table. */
export interface Chart {
  kind: "bars" | "lines";
  title: string;
  /** Names what was left out. */
  caveat?: string;
  categories: string[];
  series: Series[];
  /** For the numbers on an axis. Intl accepts it. */
  locale: string;
}

/** They differ in lightness as well as in hue, for colour-blind readers and grey printers. */
export const SERIES_COLOURS = ["1B5A96", "E08A2E", "3A9D78", "8E4585", "8A9099"];

/** The chart in words, for a reader who cannot see it. */
export function describeChart({ title, categories, series }: Chart): string {
  const lines = series.map(({ name, points }) => {
    const figures = points.flatMap((point, i) => (point ? `${categories[i]}: ${point.text}` : []));
    return `${series.length > 1 ? `${name}. ` : ""}${figures.join("; ")}.`;
  });
  return `${title}. ${lines.join(" ")}`;
}
