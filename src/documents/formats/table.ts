import { oneLine } from "../../text/format.js";
import { LIMITS, tooLarge } from "../limits.js";
import { escapeLine, escapeText } from "./escape.js";

const ROWS_SAMPLED = 50;
const MAX_ROWS_ABOVE_HEADER = 12;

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

/** A sheet as people lay it out: perhaps a title and some remarks, then the table, with empty rows anywhere. */
export function sheetMarkdown(allRows: string[][]): { title?: string; markdown: string } {
  const rows = allRows.filter((row) => filledCells(row).length > 0);
  const header = headerPosition(rows);
  const above = rows.slice(0, header);
  if (namesGroups(above.at(-1))) rows[header] = withGroups(rows[header] ?? [], above.pop() ?? []);
  const remarks = above.map((row) => oneLine(filledCells(row).join(" ")));
  return { title: remarks[0], markdown: [...remarks.map(escapeLine), tableMarkdown(rows.slice(header))].join("\n\n") };
}

/** The header is the first row that fills most of the table's width. */
function headerPosition(rows: string[][]): number {
  const sample = rows.slice(0, ROWS_SAMPLED);
  const width = Math.max(...sample.map((row) => filledCells(row).length));
  const firstColumn = Math.min(...sample.map((row) => row.findIndex((cell) => cell.trim())));
  const position = sample.findIndex((row, i) => {
    // The corner above a column of row names is often left empty.
    const corner = row[firstColumn]?.trim() ? 0 : 1;
    const filled = filledCells(row).length;
    const isAboveHeader = namesGroups(row) && filled <= width / 2 + 1 && hasOnlyNames(sample[i + 1] ?? [], width);
    return filled + corner > width / 2 && !isAboveHeader;
  });
  return position > MAX_ROWS_ABOVE_HEADER ? 0 : Math.max(0, position);
}

/** A row of labels set apart over groups of columns, as "2023" and "2024" over two pairs of "Q1" and "Q2". */
function namesGroups(row: string[] = []): boolean {
  const filled = filledCells(row).length;
  const span = row.findLastIndex((cell) => cell.trim()) - row.findIndex((cell) => cell.trim()) + 1;
  return filled > 1 && span > filled;
}

function hasOnlyNames(row: string[], width: number): boolean {
  return row.filter((cell) => /^\s*\p{L}/u.test(cell)).length >= Math.max(3, width - 1);
}

function withGroups(header: string[], groups: string[]): string[] {
  let group = "";
  return header.map((name, column) => {
    group = groups[column]?.trim() || group;
    return name.trim() ? `${group} ${name}` : (groups[column] ?? "");
  });
}

function filledCells(row: string[]): string[] {
  return row.filter((cell) => cell.trim());
}
