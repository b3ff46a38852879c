import { oneLine } from "../../../text/format.js";
import { escapeLine, joinBlocks } from "../escape.js";
import { tableMarkdown } from "../table.js";
import { findHeader } from "./header.js";
import { regionsOf } from "./regions.js";
import { filledCells, type Row } from "./rows.js";

/** A sheet as people lay it out: tables one under or beside another, with titles, remarks and empty rows anywhere. */
export function sheetMarkdown(rows: Row[], bold: ReadonlySet<Row> = new Set()): { title?: string; markdown: string } {
  const tables = regionsOf(rows, bold)
    .filter((region) => region.length > 0)
    .map(findHeader);
  const remark = (row: Row): string => oneLine(filledCells(row).join(" "));
  const blocks = tables.flatMap(({ above, header, records }) => [
    ...above.map((row) => escapeLine(remark(row))),
    tableMarkdown([header, ...records]),
  ]);
  const first = tables[0]?.above[0];
  return { title: first && remark(first), markdown: joinBlocks(blocks) };
}
