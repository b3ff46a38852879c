import type { Span, TableBlock } from "./blocks.js";

/** The width of a cell's longest word, and of all its text on one line. */
type Measure = (cell: Span[]) => { min: number; max: number };

/** Shares a width among a table's columns: each gets room for its longest word, and the rest goes where the text is. */
export function columnWidths({ header, rows }: TableBlock, total: number, measure: Measure): number[] {
  const columns = header.map((heading, i) => {
    const cells = [heading, ...rows.map((row) => row[i] ?? [])].map(measure);
    // One long address must not squeeze the other columns, so it is broken instead.
    const min = Math.min(total / 4, Math.max(...cells.map((cell) => cell.min)));
    const typical = (sum(cells.map(({ max }) => max)) / cells.length + Math.max(...cells.map(({ max }) => max))) / 2;
    return { min, want: Math.max(0, typical - min) };
  });
  const least = sum(columns.map(({ min }) => min));
  const wanted = sum(columns.map(({ want }) => want));
  if (least + wanted <= total) return columns.map(({ min, want }) => ((min + want) * total) / (least + wanted));
  if (least >= total) return columns.map(({ min }) => (min * total) / least);
  return columns.map(({ min, want }) => min + (want * (total - least)) / wanted);
}

function sum(numbers: number[]): number {
  return numbers.reduce((total, number) => total + number, 0);
}
