import { parse } from "csv-parse/sync";
import { SPANNED } from "../sheet/rows.js";

/** Cells of reStructuredText, of which the first `headerRows` rows are the header. */
export interface RstTable {
  rows: string[][];
  headerRows: number;
}

export const GRID_RULE = /^\+[-=]+(?:\+[-=]+)*\+$/;
export const SIMPLE_RULE = /^=+(?: +=+)+$/;

/** A line as the columns that it takes up: a Chinese or Japanese character takes two. */
function columnsOf(line: string): string[] {
  return [...line].flatMap((sign) =>
    /[\u1100-\u115F\u2E80-\uA4CF\uAC00-\uD7A3\uFF00-\uFF60]/.test(sign) ? [sign, ""] : sign,
  );
}

/** A table drawn with + - and |. A cell that spans rows is repeated in each. */
export function gridTable(lines: string[]): RstTable {
  const corners = lines
    .filter((line) => GRID_RULE.test(line))
    .flatMap((line) => [...line.matchAll(/\+/g)].map(({ index }) => index));
  const edges = [...new Set(corners)].sort((a, b) => a - b);
  const rows: { text: string }[][] = [];
  let open: ({ text: string } | undefined)[] = [];
  let headerRows = 0;
  let isNewRow = true;
  for (const line of lines.map(columnsOf)) {
    const pieces = edges.slice(1).map((right, column) => line.slice((edges[column] ?? 0) + 1, right).join(""));
    const isRuled = pieces.map(
      (piece, column) => /^[-=]+$/.test(piece) && /[-+=]/.test(line[edges[column] ?? 0] ?? ""),
    );
    if (isRuled.includes(true)) {
      if (pieces.some((piece) => piece.startsWith("="))) headerRows = rows.length;
      open = open.map((cell, column) => (isRuled[column] ? undefined : cell));
      isNewRow = true;
    } else if (isNewRow) {
      open = pieces.map((_, column) => open[column] ?? { text: "" });
      rows.push(open as { text: string }[]);
      isNewRow = false;
    }
    let owner: { text: string } | undefined;
    for (const [column, piece] of pieces.entries()) {
      const [border = "", cell] = [line[edges[column] ?? 0], open[column]];
      if (/[|+]/.test(border)) owner = cell;
      if (owner && cell !== owner && cell) cell.text = SPANNED;
      if (owner && !isRuled[column]) owner.text += (cell === owner ? " " : border) + piece;
    }
  }
  return { rows: rows.map((row) => row.map(({ text }) => text)), headerRows };
}

/** A table whose columns are marked by runs of =. */
export function simpleTable(lines: string[]): RstTable {
  const starts = [...(lines[0] ?? "").matchAll(/=+/g)].map(({ index }) => index);
  const cut = (line: string, at: number[]): string[] => {
    const columns = columnsOf(line);
    return starts.map((start) =>
      at.includes(start)
        ? columns
            .slice(
              start,
              at.find((next) => next > start),
            )
            .join("")
        : SPANNED,
    );
  };
  const rows: string[][] = [];
  let headerRows = 0;
  for (const [index, line] of lines.entries()) {
    if (SIMPLE_RULE.test(line) && index < lines.length - 1) headerRows = rows.length;
    if (/^[-= ]*$/.test(line)) continue;
    // Dashes under a row show which columns its cells span.
    const next = lines[index + 1] ?? "";
    const spans = /^[- ]*--[- ]*$/.test(next) ? [0, ...[...next.matchAll(/-+/g)].map(({ index }) => index)] : starts;
    const [cells, last] = [cut(line, spans), rows.at(-1)];
    const continues = last && rows.length > headerRows && !cells[0]?.trim() && !/^[- ]+$/.test(lines[index - 1] ?? "");
    if (continues) rows[rows.length - 1] = last.map((text, column) => `${text} ${cells[column]}`);
    else rows.push(cells);
  }
  return { rows, headerRows };
}

/** The body of a `list-table`: a list of rows, each a list of cells. */
export function listTable(lines: string[], options: Map<string, string>): RstTable {
  const rows: string[][] = [];
  let cellIndent = 0;
  for (const line of lines) {
    const opening = /^[-*+](?: +(?=[-*+](?: |$))|$)/.exec(line)?.[0];
    if (opening) rows.push([]);
    const rest = opening ? " ".repeat(opening.length) + line.slice(opening.length) : line;
    const [row, indent] = [rows.at(-1) ?? [], rest.search(/\S/)];
    if (row.length === 0) cellIndent = indent;
    if (indent === cellIndent && /^[-*+](?: |$)/.test(rest.trim())) row.push(rest.trim().slice(1));
    else if (row.length > 0) row[row.length - 1] += ` ${rest}`;
  }
  return { rows, headerRows: Number(options.get("header-rows")) || 0 };
}

export function csvTable(lines: string[], options: Map<string, string>): RstTable {
  const rowsOf = (text: string, delimiter = ","): string[][] =>
    parse(text, {
      delimiter,
      ltrim: true,
      relax_quotes: true,
      relax_column_count: true,
      skip_empty_lines: true,
      skip_records_with_error: true,
    });
  const header = rowsOf(options.get("header") ?? "");
  const delimiter = options.get("delim");
  const rows = [...header, ...rowsOf(lines.join("\n"), delimiter?.length === 1 ? delimiter : ",")];
  return { rows, headerRows: header.length + (Number(options.get("header-rows")) || 0) };
}
