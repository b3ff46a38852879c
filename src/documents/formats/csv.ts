import { CsvError, type Options, parse } from "csv-parse/sync";
import { oneLine } from "../../text/format.js";
import { escapeLine, joinBlocks } from "./escape.js";
import { type Content, type Input, unreadable } from "./reader.js";
import { filledCells, isFilled, isLabel, isLabelsOver, type Row } from "./sheet/rows.js";
import { sheetMarkdown } from "./sheet/sheet.js";
import { checkCells } from "./table.js";

/** On a tie the earlier wins: a comma in a file that also has semicolons is likely a decimal sign. */
const DELIMITERS = ["\t", ";", ",", "|"];
const SAMPLE_CHARACTERS = 20_000;
/** Excel's way of naming the delimiter. */
const SEP_LINE = /^"?sep=(.)"?[,;\t ]*\n/i;
const LENIENT: Options = {
  record_delimiter: "\n",
  relax_quotes: true,
  relax_column_count: true,
};
/** Not "#1" or "#ff0000", which open records, nor "#" as the name of a column. */
const COMMENT = /^"?(?:#(?![\t;,|"]\S|\d|[\da-f]{6}\b)|\/\/|% )/i;
const COMMENT_SIGN = /^"?(?:#+|\/\/|%)/;
const MAX_COMMENT_LINES = 5000;
const ROWS_COMPARED = 50;
const SHORT_HEADER = "The header is one cell short, so the first column was taken for row names.";

export function read({ text }: Input): Content {
  const [sepLine = "", named] = SEP_LINE.exec(text) ?? [];
  const lines = text.slice(sepLine.length);
  const comments = commentsAbove(lines);
  const rest = lines.slice(comments.join("\n").length);
  const delimiter = named ?? guessDelimiter(rest);
  // ="007" is how exports keep a spreadsheet from taking a code for a number.
  const rows = parseRows(rest, delimiter).map((row) => row.map((cell) => /^="([^"]*)"$/.exec(cell)?.[1] ?? cell));

  const remarks = comments.filter((line) => line.trim());
  const header = headerIn(remarks.at(-1), delimiter, rows);
  if (header) rows.unshift(header);
  const above = (header ? remarks.slice(0, -1) : remarks).map((line) => remarkOf(line, delimiter)).filter(Boolean);
  const warnings = alignShortHeader(rows) ? [SHORT_HEADER] : [];
  const { title, markdown } = sheetMarkdown(rows);
  return { title: above[0] ?? title, markdown: joinBlocks([...above.map(escapeLine), markdown]), warnings };
}

/** The lines of comment that open the file. They follow no rules of quoting. */
function commentsAbove(text: string): string[] {
  const lines = text.split("\n", MAX_COMMENT_LINES);
  const end = lines.findIndex((line) => line.trim() !== "" && !COMMENT.test(line));
  return lines.slice(0, Math.max(0, end));
}

function remarkOf(comment: string, delimiter: string): string {
  const cells = comment.replace(COMMENT_SIGN, "").split(delimiter);
  return oneLine(cells.slice(0, cells.findLastIndex(isFilled) + 1).join(delimiter)).replace(
    /"$/,
    comment.startsWith('"') ? "" : '"',
  );
}

/** The last comment is the header if it names every column, and the row after it does not. */
function headerIn(comment: string | undefined, delimiter: string, rows: Row[]): Row | undefined {
  const [first = [], ...records] = rows.slice(0, ROWS_COMPARED).filter((row) => row.some(isFilled));
  const names = comment?.split(delimiter) ?? [];
  if (names.length < 2 || names.length !== first.length || !names.every(isFilled)) return undefined;
  const isSentence = /^\W+ /.test(comment ?? "") && filledCells(first).every(isLabel);
  if (isSentence || isLabelsOver(first, records)) return undefined;
  return names.map((name, column) =>
    (column === 0 ? name.replace(/^(?:#+|\/\/) ?(?=\p{L})/u, "") : name).replace(/^"|"$/g, ""),
  );
}

/** R writes no name above its row names, so that its header is one cell short. Whether this one was. */
function alignShortHeader(rows: Row[]): boolean {
  const [header, ...records] = rows.slice(0, ROWS_COMPARED).filter((row) => row.some(isFilled));
  if (!header || records.length === 0 || records.some((row) => row.length !== header.length + 1)) return false;
  const hasRowNames = new Set(records.map(([name]) => name)).size === records.length;
  // A title above a table, and a delimiter at the end of each record, make the same shape.
  const isTitle = header.length === 1 && filledCells(records[0]).every(isLabel);
  if (!hasRowNames || isTitle || isLabelsOver(records[0] ?? [], records.slice(1))) return false;
  if (!records.some((row) => isFilled(row.at(-1)))) return false;
  header.unshift("");
  return true;
}

function parseRows(text: string, delimiter: string): string[][] {
  checkCells(countOf(delimiter, text) + countOf("\n", text));
  const options = { ...LENIENT, delimiter };
  if (!text.includes('"')) return text.split("\n").map((line) => line.split(delimiter));
  try {
    return parse(withoutPadding(text, delimiter), options);
  } catch (cause) {
    if (!(cause instanceof CsvError) || cause.code !== "CSV_QUOTE_NOT_CLOSED") throw cause;
    // Tab-separated files often have no quoting at all.
    if (delimiter === "\t") return parse(text, { ...options, quote: false });
    const row = Number(cause.records) + 1;
    throw unreadable(`Row ${row} of the CSV opens a quotation mark that is never closed. Close or double it.`, cause);
  }
}

/** Typed files have spaces around quoted cells, as in `1, "a, b" , 2`, which would hide the quoting. */
function withoutPadding(text: string, delimiter: string): string {
  const edge = String.raw`[\u{${delimiter.charCodeAt(0).toString(16)}}\n]`;
  const padded = new RegExp(`(?<=^|${edge}) {0,40}("[^"]*(?:""[^"]*){0,1000}") {0,40}(?=$|${edge})`, "gu");
  return text.replace(padded, "$1");
}

/** The delimiter that cuts the most lines into the same number of cells. */
function guessDelimiter(text: string): string {
  const unquoted = text.slice(0, SAMPLE_CHARACTERS).replace(/(?<=^|[\t;,|\n]) ?(?:"[^"]*")+/g, "q");
  const lines = unquoted.split("\n").filter((line) => line.trim());
  const agreement = DELIMITERS.map((delimiter) => {
    const linesByCount = new Map<number, number>();
    for (const count of lines.map((line) => countOf(delimiter, line)).filter(Boolean)) {
      linesByCount.set(count, (linesByCount.get(count) ?? 0) + 1);
    }
    return Math.max(0, ...linesByCount.values());
  });
  const best = Math.max(...agreement);
  return best === 0 ? "," : (DELIMITERS[agreement.indexOf(best)] ?? ",");
}

function countOf(character: string, text: string): number {
  let count = 0;
  for (let at = text.indexOf(character); at >= 0; at = text.indexOf(character, at + 1)) count++;
  return count;
}
