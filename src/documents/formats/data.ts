import { checkNesting } from "../limits.js";
import { escapeLine, escapeText } from "./escape.js";
import { tableMarkdown } from "./table.js";

/** The shape that JSON and XML share: a text, or fields in order. The items of a list have no name. */
export type Data = string | Field[];
export interface Field {
  name?: string;
  value: Data;
}

const MAX_COLUMNS = 40;
const MAX_CELL_CHARACTERS = 500;
const MAX_INDENT = 12;
const HEADING_LEVELS = 3;

/** Structured data as Markdown: like records as a table, outer groups under headings, the rest as nested lists. */
export function dataMarkdown(data: Data, level = 2): string {
  if (typeof data === "string") return escapeLine(data);
  const blocks: string[] = [];
  const plain = data.filter(isPlain);
  const groups = data.filter((field) => !isPlain(field));
  // Plain fields go first, or they would seem to belong under the heading of the group before them.
  if (plain.length > 0) blocks.push(listLines(plain, 0).join("\n"));

  const table = asTable(groups);
  if (table) blocks.push(table);
  else if (level > HEADING_LEVELS + 1) blocks.push(listLines(groups, 0).join("\n"));
  else {
    for (const [i, { name, value }] of groups.entries()) {
      blocks.push(`${"#".repeat(level)} ${escapeText(name || `${i + 1}`)}`, dataMarkdown(value, level + 1));
    }
  }
  return blocks.filter(Boolean).join("\n\n");
}

function isPlain({ value }: Field): boolean {
  return inlineText(value) !== undefined;
}

/** A text, or a short list of texts, as one line. */
function inlineText(data: Data): string | undefined {
  if (typeof data === "string") return data;
  if (!data.every(({ name, value }) => name === undefined && typeof value === "string")) return undefined;
  const text = data.map(({ value }) => value).join(", ");
  return text.length <= MAX_CELL_CHARACTERS ? text : undefined;
}

function listLines(fields: Field[], depth: number, lines: string[] = []): string[] {
  checkNesting(depth);
  const bullet = `${"  ".repeat(Math.min(depth, MAX_INDENT))}- `;
  for (const [i, { name, value }] of fields.entries()) {
    const text = inlineText(value);
    if (text !== undefined) lines.push(bullet + escapeLine(name === undefined ? text : `${name}: ${text}`));
    else {
      lines.push(`${bullet}${escapeLine(name ?? `${i + 1}`)}:`);
      listLines(value as Field[], depth + 1, lines);
    }
  }
  return lines;
}

function asTable(records: Field[]): string | undefined {
  if (records.length < 2 || records.some(({ name }) => name !== records[0]?.name)) return undefined;
  const rows: string[][] = [];
  const columns = new Set<string>();
  for (const { value } of records) {
    const cells = new Map<string, string>();
    if (!addCells(cells, value, [])) return undefined;
    for (const column of cells.keys()) columns.add(column);
    if (columns.size > MAX_COLUMNS) return undefined;
    rows.push([...columns].map((column) => cells.get(column) ?? ""));
  }
  return tableMarkdown([[...columns], ...rows]);
}

/** Lays a record flat, as in "address.city". False when it is too deep or too long to be a row. */
function addCells(cells: Map<string, string>, data: Data, path: string[]): boolean {
  const text = inlineText(data);
  const column = path.join(".");
  if (text === undefined) {
    const add = ({ name, value }: Field): boolean => name !== undefined && addCells(cells, value, [...path, name]);
    return path.length < 3 && (data as Field[]).every(add);
  }
  cells.set(column, cells.has(column) ? `${cells.get(column)}, ${text}` : text);
  return (cells.get(column) ?? "").length <= MAX_CELL_CHARACTERS;
}
