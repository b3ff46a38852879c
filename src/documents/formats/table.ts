import { LIMITS, tooLarge } from "../limits.js";
import { escapeText } from "./escape.js";

export function checkCells(count: number): void {
  if (count > LIMITS.cells) throw tooLarge(`has a table of more than ${LIMITS.cells.toLocaleString("en")} cells`);
}

/** Rows of plain text as a Markdown table under the first, without its empty columns. */
export function tableMarkdown(rows: string[][]): string {
  const used = new Set<number>();
  for (const row of rows) for (const [column, cell] of row.entries()) if (cell.trim()) used.add(column);
  checkCells(used.size * rows.length);
  if (used.size === 0) return "";

  const columns = [...used].sort((a, b) => a - b);
  const line = (cells: string[]): string => `| ${cells.join(" | ")} |`;
  const lines = rows.map((row) => line(columns.map((column) => escapeText(row[column] ?? "").replaceAll("|", "\\|"))));
  return lines.toSpliced(1, 0, line(columns.map(() => "---"))).join("\n");
}
