import { type TableCell, tableHtml } from "../rich-text.js";
import { attributeOf, childOf, findAll, type XmlElement } from "../xml-tree.js";
import { isSet, valueAt } from "./styles.js";

/** A table of Word's as HTML, with its merged cells. */
export function wordTable(table: XmlElement, htmlOf: (cell: XmlElement) => string): string {
  const above = new Map<number, TableCell>();
  const rows = findAll(table, "tr").filter((row) => !childOf(row, "trPr", "del"));
  return tableHtml(
    rows.map((row) => {
      const isHeader = isSet([childOf(row, "trPr")], "tblHeader");
      let column = Number(valueAt(row, "trPr", "gridBefore")) || 0;
      const cells: TableCell[] = column > 0 ? [{ html: "", columns: column, isHeader }] : [];
      for (const element of findAll(row, "tc")) {
        const columns = Number(valueAt(element, "tcPr", "gridSpan")) || 1;
        const continues = (merge: string): boolean => {
          const mark = childOf(element, "tcPr", merge);
          return mark !== undefined && attributeOf(mark, "val") !== "restart";
        };
        const [over, before] = [above.get(column), cells.at(-1)];
        if (over && continues("vMerge")) over.rows = (over.rows ?? 1) + 1;
        else if (before && continues("hMerge")) before.columns = (before.columns ?? 1) + columns;
        else {
          const cell = { html: htmlOf(element), columns, isHeader };
          cells.push(cell);
          above.set(column, cell);
        }
        column += columns;
      }
      return cells;
    }),
  );
}
