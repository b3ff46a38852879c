export type Grid = string[][];

/** Pairs of neighbouring cells in one document: in the truth, in our output, and in both. */
export interface PairCounts {
  wanted: number;
  got: number;
  shared: number;
}

export interface Score {
  precision: number;
  recall: number;
  f1: number;
}

export function countPairs(truth: Grid[], markdown: string): PairCounts {
  const wanted = truth.flatMap(pairsOf);
  const got = gridsOf(markdown).flatMap(pairsOf);
  const unmatched = new Map<string, number>();
  for (const pair of wanted) unmatched.set(pair, (unmatched.get(pair) ?? 0) + 1);
  let shared = 0;
  for (const pair of got) {
    const left = unmatched.get(pair) ?? 0;
    if (left > 0) shared++;
    unmatched.set(pair, left - 1);
  }
  return { wanted: wanted.length, got: got.length, shared };
}

/** Modelled on the ICDAR 2013 measure, but a spanning cell counts once, so the figures are not the competition's. */
export function scoreOf(documents: PairCounts[]): Score {
  const precision = mean(documents.filter(({ got }) => got).map(({ shared, got }) => shared / got));
  const recall = mean(documents.filter(({ wanted }) => wanted).map(({ shared, wanted }) => shared / wanted));
  return { precision, recall, f1: precision + recall ? (2 * precision * recall) / (precision + recall) : 0 };
}

function gridsOf(markdown: string): Grid[] {
  const tables = markdown.match(/(?:^[ \t]*\|.*\|[ \t]*(?:\n|$))+/gm) ?? [];
  return tables.map((table) => {
    const rows = table.split("\n").filter((line) => !/^[\s|:-]*$/.test(line));
    return rows.map((line) =>
      line
        .trim()
        .slice(1, -1)
        .split(/(?<!\\)\|/),
    );
  });
}

/** Each filled cell with the next filled cell to its right, and with the next below. */
function pairsOf(grid: Grid): string[] {
  const along = (direction: string, cells: string[]): string[] => {
    const filled = cells.map(keyOf).filter(Boolean);
    return filled.slice(1).map((cell, index) => `${filled[index]}${direction}${cell}`);
  };
  const width = Math.max(0, ...grid.map((row) => row.length));
  const columns = Array.from({ length: width }, (_, column) => grid.map((row) => row[column] ?? ""));
  return [...grid.flatMap((row) => along(">", row)), ...columns.flatMap((column) => along("|", column))];
}

function keyOf(cell: string): string {
  const text = cell.replace(/<br\s*\/?>/gi, "").normalize("NFKC");
  return text.toLowerCase().replace(/[^\p{L}\p{N}]/gu, "");
}

function mean(values: number[]): number {
  return values.length ? values.reduce((sum, value) => sum + value, 0) / values.length : 0;
}
