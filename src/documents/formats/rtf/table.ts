import { type TableCell, tableHtml } from "../rich-text.js";
import type { Control } from "./parse.js";

export interface TableBuilder {
  /** Takes a word that describes the current row or its cells. */
  describe(control: Control): void;
  endCell(html: string): void;
  endRow(): void;
  /** The table so far as HTML, or "". The next cell starts another. */
  take(): string;
}

interface Column {
  right: number;
  continues?: "across" | "down";
}

const MAX_COLUMNS = 200;
/** In twentieths of a point. */
const SLACK = 30;

/** RTF has no tables, only rows. A cell's span shows in where its right edge lies. */
export function tableBuilder(): TableBuilder {
  let rows: { cells: string[]; columns: Column[]; isHeader: boolean }[] = [];
  let cells: string[] = [];
  let columns: Column[] = [];
  let isHeader = false;
  let continues: Column["continues"];

  function describe({ word, value = 0 }: Control): void {
    if (word === "trowd") [columns, isHeader] = [[], false];
    else if (word === "trhdr") isHeader = true;
    else if (word === "clmrg") continues = "across";
    else if (word === "clvmrg") continues = "down";
    else if (word === "cellx") {
      columns.push({ right: value, continues });
      continues = undefined;
    }
  }

  function endRow(): void {
    if (cells.length > 0) rows.push({ cells, columns: columns.slice(0, cells.length), isHeader });
    cells = [];
  }

  function take(): string {
    endRow();
    if (rows.length === 0) return "";
    const widest = rows.reduce((most, row) => (row.columns.length > most.length ? row.columns : most), [] as Column[]);
    const edges = widest.slice(0, MAX_COLUMNS).map(({ right }) => right);
    const above = new Map<number, TableCell>();
    const written = rows.map((row) => {
      const kept: TableCell[] = [];
      let left = 0;
      for (const [index, html] of row.cells.entries()) {
        const { right = -Infinity, continues } = row.columns[index] ?? {};
        const reach = row.cells.length < edges.length ? edges.filter((edge) => edge <= right + SLACK).length : 0;
        const cell = { html, columns: Math.max(1, reach - left), rows: 1, isHeader: row.isHeader };
        const [over, before] = [above.get(left), kept.at(-1)];
        if (continues === "down" && over) over.rows = (over.rows ?? 1) + 1;
        else if (continues === "across" && before) before.columns = (before.columns ?? 1) + cell.columns;
        else {
          above.set(left, cell);
          kept.push(cell);
        }
        left += cell.columns;
      }
      return kept;
    });
    rows = [];
    return tableHtml(written);
  }

  return { describe, endCell: (html) => cells.push(html), endRow, take };
}
