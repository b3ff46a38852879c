import { markScript, spellScripts } from "../../../text/inline.js";
import { LIMITS, megabytes, tooLarge } from "../../limits.js";
import { asShownIn } from "../../symbol-fonts.js";
import { withSign } from "../number-format.js";
import type { LeftOut } from "../reader.js";
import type { TextStyle } from "../rich-text.js";
import { type Cells, emptyCells } from "../sheet/cells.js";
import { checkCells } from "../table.js";
import { attributeOf, elementsOf, findAll, type XmlElement } from "../xml-tree.js";
import type { Styles } from "./styles.js";

const LAST_COLUMN = 16_384;

/** The cells of a sheet as they are shown, and the shapes that float over them. */
export function readSheet(table: XmlElement, styles: Styles, leftOut: LeftOut): { cells: Cells; shapes: XmlElement[] } {
  const cells = emptyCells();
  const shapes = elementsOf(table, "shapes");
  const hiddenColumns = hiddenColumnsOf(table);
  const size = { cells: 0, characters: 0 };
  let top = 1;
  for (const row of findAll(table, "table-row")) {
    const height = countOf(row, "number-rows-repeated");
    const texts = new Map<number, string>();
    let left = 0;
    let isBold = true;
    for (const cell of elementsOf(row)) {
      const width = countOf(cell, "number-columns-repeated");
      const style = styles.textStyleOf(cell, {});
      const text = cell.name === "table-cell" ? cellText(cell, style, styles) : "";
      for (const shape of elementsOf(cell)) if (shape.name !== "p") shapes.push(shape);
      for (let column = left; text && column < Math.min(left + width, LAST_COLUMN); column++) {
        if (isHidden(row) || hiddenColumns[column]) leftOut.add("hidden rows or columns");
        else texts.set(column, text);
        size.characters += text.length * height;
        isBold &&= style.bold === true;
      }
      const [across, down] = [countOf(cell, "number-columns-spanned"), countOf(cell, "number-rows-spanned")];
      if (text && across * down > 1) cells.merges.push({ top, left, bottom: top + down - 1, right: left + across - 1 });
      left += width;
    }
    // A few bytes can repeat a cell a billion times.
    size.cells += texts.size * height;
    checkCells(size.cells);
    if (size.characters > LIMITS.decompressedBytes)
      throw tooLarge(`unpacks to more than ${megabytes(LIMITS.decompressedBytes)}`);
    for (let number = top; texts.size > 0 && number < top + height; number++) {
      cells.texts.set(number, texts);
      if (isBold) cells.boldRows.add(number);
    }
    top += height;
  }
  return { cells, shapes };
}

function countOf(element: XmlElement, name: string): number {
  return Math.min(Math.max(1, Math.floor(Number(attributeOf(element, name))) || 1), LIMITS.cells + 1);
}

function isHidden(line: XmlElement): boolean {
  return attributeOf(line, "visibility") === "collapse";
}

function hiddenColumnsOf(table: XmlElement): Uint8Array {
  const hidden = new Uint8Array(LAST_COLUMN);
  let left = 0;
  for (const column of findAll(table, "table-column")) {
    const right = left + countOf(column, "number-columns-repeated");
    if (isHidden(column)) hidden.fill(1, left, right);
    left = right;
  }
  return hidden;
}

function cellText(cell: XmlElement, cellStyle: TextStyle, styles: Styles): string {
  // A date is written in the one way that nobody misreads.
  const date = attributeOf(cell, "date-value")?.replace(/T00:00:00[.0]*Z?$/, "");
  const shown = (node: XmlElement | string, style: TextStyle): string => {
    if (typeof node === "string") return markScript(asShownIn(style.font, node), style.script);
    if (/^(?:s|tab|line-break)$/.test(node.name)) return " ";
    const own = styles.textStyleOf(node, style);
    return node.children.map((child) => shown(child, own)).join("");
  };
  const lines = elementsOf(cell, "p").map((paragraph) => shown(paragraph, { font: cellStyle.font }));
  const text = spellScripts(lines.join(" ")).trim();
  const value = attributeOf(cell, "value");
  if (date && /^$|^\d\d?\/\d\d?\/\d+$/.test(text)) return date;
  return withSign(text, Number(value)) || (value ?? "");
}
