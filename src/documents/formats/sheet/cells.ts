import { checkCells } from "../table.js";
import { type Row, SPANNED } from "./rows.js";
import { sheetMarkdown } from "./sheet.js";

/** What a workbook's sheet holds. Rows and columns go by their numbers. */
export interface Cells {
  texts: Map<number, Map<number, string>>;
  boldRows: Set<number>;
  merges: { top: number; left: number; bottom: number; right: number }[];
}

export function emptyCells(): Cells {
  return { texts: new Map(), boldRows: new Set(), merges: [] };
}

export function cellsMarkdown(cells: Cells): { title?: string; markdown: string } {
  const used = new Set<number>();
  for (const row of cells.texts.values()) for (const column of row.keys()) used.add(column);
  checkCells(used.size * cells.texts.size);
  fillMerges(cells, used);
  // However wide a gap is, one empty row or column stands for it.
  const columns = [...used].sort((a, b) => a - b).flatMap((column) => (used.has(column + 1) ? column : [column, -1]));
  columns.pop();
  const rows: Row[] = [];
  const bold = new Set<Row>();
  for (const [number, texts] of cells.texts) {
    const row = columns.map((column) => texts.get(column) ?? "");
    if (!cells.texts.has(number - 1)) rows.push([]);
    if (cells.boldRows.has(number)) bold.add(row);
    rows.push(row);
  }
  return sheetMarkdown(rows, bold);
}

/** A cell that spans rows is repeated in each, so that a row can be quoted alone. */
function fillMerges({ texts, merges }: Cells, used: Set<number>): void {
  let filled = 0;
  for (const { top, left, bottom, right } of merges) {
    const text = texts.get(top)?.get(left);
    for (let row = top; text && row <= bottom && texts.has(row); row++) {
      for (let column = left; column <= right && used.has(column); column++) {
        checkCells(++filled);
        texts.get(row)?.set(column, column === left ? text : SPANNED);
      }
    }
  }
}
