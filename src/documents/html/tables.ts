import { filledCells, isLabel, isLabelsOver } from "../formats/sheet/rows.js";
import { type ContentNode, findNodes, holds, isContentNode, textOf } from "./content-nodes.js";
import { HEADINGS } from "./tags.js";

const MAX_HEADER_ROWS = 4;
const MAX_COLUMNS = 200;
/** A longer cell is not repeated across its span, which would multiply the page's size. */
const MAX_REPEATED = 300;

interface Grid {
  /** The text of a first row that is one cell across the table, or "". */
  title: string;
  /** Of equal length; the first is the header. */
  rows: string[][];
}

function rowsOf(table: ContentNode): ContentNode[][] {
  return findNodes(table, ({ name }) => name === "tr")
    .map((row) => findNodes(row, ({ name }) => name === "td" || name === "th"))
    .filter((cells) => cells.length > 0);
}

/** Whether a table holds data, rather than arranging the page. */
export function isDataTable(table: ContentNode): boolean {
  if (table.name !== "table" || /^(?:presentation|none)$/.test(table.attributes.role ?? "")) return false;
  if (holds(table, (box) => box.name === "table" && box.text > table.text / 3)) return false;
  const rows = rowsOf(table);
  if (rows.length < 2 || rows.every((cells) => cells.filter((cell) => cell.text > 0).length < 2)) return false;
  if (rows.some((cells) => cells.filter((cell) => cell.name === "th").length > 1)) return true;
  return !rows.some((cells) => cells.some(isPageSection));
}

function isPageSection(cell: ContentNode): boolean {
  if (cell.prose > 1000) return true;
  return holds(cell, ({ name }) => name === "pre" || (HEADINGS.has(name) && cell.prose > 200));
}

/** A table with its spans filled in, so that each row can be read alone. Undefined if it would be mostly padding. */
export function gridOf(table: ContentNode, render: (cell: ContentNode) => string): Grid | undefined {
  const rows = rowsOf(table);
  const [first = [], second = []] = rows;
  const hasTitle =
    first.length === 1 && spanOf(first[0]?.attributes.colspan) > 1 && second.length > 1 && rows.length > 2;
  const title = hasTitle ? rows.shift()?.[0] : undefined;
  const headerRows = countHeaderRows(
    rows,
    rowsOf({ ...table, children: findNodes(table, ({ name }) => name === "thead") }).length - Number(hasTitle),
  );
  const room = 1000 + 8 * rows.reduce((sum, cells) => sum + cells.length, 0);
  const maxWidth = Math.min(MAX_COLUMNS, room / rows.length);
  const grid: (string | undefined)[][] = rows.map(() => []);

  for (const [top, cells] of rows.entries()) {
    let left = 0;
    for (const cell of cells) {
      while (grid[top]?.[left] !== undefined) left++;
      if (left >= maxWidth) return undefined;
      const text = render(cell);
      // A cell alone in its row is a subheading or a note, and often claims more columns than there are.
      const width = cells.length === 1 ? 1 : Math.min(spanOf(cell.attributes.colspan), maxWidth - left);
      const spanned = grid.slice(top, top + spanOf(cell.attributes.rowspan));
      for (const [down, row] of spanned.entries()) {
        for (let across = 0; across < width; across++) {
          row[left + across] ??= down + across === 0 || text.length <= MAX_REPEATED ? text : "";
        }
      }
      left += width;
    }
  }

  const width = grid.reduce((widest, row) => Math.max(widest, row.length), 0);
  const columns = Array.from({ length: width }, (_, column) => column).filter((column) =>
    grid.some((row) => row[column]),
  );
  const header = columns.map((column) => [...new Set(grid.slice(0, headerRows).map((row) => row[column]))].join(" "));
  const body = grid.slice(headerRows).filter((row) => row.some(Boolean));
  return {
    title: title ? render(title) : "",
    rows: [header, ...body.map((row) => columns.map((column) => row[column] ?? ""))],
  };
}

function spanOf(attribute: string | undefined): number {
  return Math.min(Math.max(Number.parseInt(attribute ?? "", 10) || 1, 1), 1000);
}

/** `inHead` is the number of rows in the table's `<thead>`. */
function countHeaderRows(rows: ContentNode[][], inHead: number): number {
  const isHeader = (cells: ContentNode[]): boolean => cells.every((cell) => cell.name === "th" || cell.text === 0);
  const leading = rows.slice(0, MAX_HEADER_ROWS + 1).findIndex((cells) => !isHeader(cells));
  // Where each row opens with its own label, the first row is no more a header than the rest.
  if (leading === 0 && inHead < 1 && rows[0]?.[0]?.name === "th") return 0;
  let count = Math.max(1, leading, inHead < rows.length ? Math.min(inHead, MAX_HEADER_ROWS) : 0);
  while (count < Math.min(MAX_HEADER_ROWS, rows.length - 1) && isUnderGroups(rows, count)) count++;
  return count;
}

/** Whether a row names the columns that the row above it gathers in groups, though its cells are not marked as headers. */
function isUnderGroups(rows: ContentNode[][], index: number): boolean {
  const above = rows[index - 1] ?? [];
  if (above.length < 2 || !above.some((cell) => cell.text > 0 && spanOf(cell.attributes.colspan) > 1)) return false;
  if (above.some((cell) => spanOf(cell.attributes.rowspan) > 1)) return true;
  const [names = [], ...records] = rows
    .slice(index, index + 5)
    .map((cells) => cells.map((cell) => textOf(cell).trim()));
  const filled = filledCells(names);
  return (
    filled.length > 1 &&
    (isLabelsOver(names, records) ||
      (filled.every(isLabel) && (!names[0] || new Set(filled).size <= filled.length - 2)))
  );
}

/** A table of one headed column is a list, whose items keep each entry's paragraphs together. */
export function entriesOf(table: ContentNode): { above: ContentNode[]; list: ContentNode } | undefined {
  if (table.name !== "table") return undefined;
  const rows = rowsOf(table);
  const [header, ...entries] = rows.flat();
  if (header?.name !== "th" || entries.length < 2 || rows.some((cells) => cells.length > 1)) return undefined;
  const caption = captionOf(table);
  return { above: caption ? [caption, header] : [header], list: { ...table, name: "ul", children: entries } };
}

export function captionOf(table: ContentNode): ContentNode | undefined {
  return table.children.filter(isContentNode).find(({ name }) => name === "caption");
}
