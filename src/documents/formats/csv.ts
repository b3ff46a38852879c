import { CsvError, type Options, parse } from "csv-parse/sync";
import { type Content, type Input, unreadable } from "./reader.js";
import { checkCells, sheetMarkdown } from "./table.js";

/** On a tie the earlier wins: a comma in a file that also has semicolons is likely a decimal sign. */
const DELIMITERS = ["\t", ";", ",", "|"];
const SAMPLE_CHARACTERS = 20_000;
/** Excel's way of naming the delimiter. */
const SEP_LINE = /^"?sep=(.)"?[,;\t ]*\n/i;
const LENIENT: Options = {
  record_delimiter: "\n",
  relax_quotes: true,
  relax_column_count: true,
  skip_empty_lines: true,
};

export function read({ text }: Input): Content {
  const [sepLine = "", named] = SEP_LINE.exec(text) ?? [];
  const body = text.slice(sepLine.length);
  const rows = parseRows(body, named ?? guessDelimiter(body));
  // ="007" is how exports keep a spreadsheet from taking a code for a number.
  return sheetMarkdown(rows.map((row) => row.map((cell) => /^="([^"]*)"$/.exec(cell)?.[1] ?? cell)));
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
