import { linesOf } from "./drawing-text.js";
import { escapeLine, heading, joinBlocks } from "./escape.js";
import { graphicMarkdown } from "./graphics.js";
import { isFallback, isOn, mainPart, partOfKind, readPart, readProperties, relationsOf, targetOf } from "./office.js";
import { type Content, type Input, type LeftOut, warningsOf } from "./reader.js";
import { type Cells, cellsMarkdown, emptyCells } from "./sheet/cells.js";
import { cellText, readStrings, readStyles, type Tables } from "./xlsx-cells.js";
import { attributeOf, childOf, elementsOf, find, findAll, type XmlElement } from "./xml-tree.js";
import { openZip, type Zip } from "./zip.js";

interface Workbook extends Tables {
  zip: Zip;
  warnings: Set<string>;
  leftOut: LeftOut;
}

const UNCALCULATED = "Some formulas have no stored result and stand empty. Open the workbook and save it again.";
const LAST_COLUMN = 16_384;

export function read({ bytes }: Input): Content {
  const zip = openZip(bytes);
  const main = mainPart(zip);
  const listing = readPart(zip, main);
  const relations = relationsOf(zip, main);
  const book: Workbook = {
    zip,
    strings: readStrings(zip, partOfKind(relations, "sharedStrings")),
    styles: readStyles(zip, partOfKind(relations, "styles")),
    date1904: isOn(find(listing, "workbookPr")?.attributes.date1904),
    warnings: new Set(),
    leftOut: new Set(),
  };

  const sheets = findAll(listing, "sheet").flatMap((sheet) => {
    const { name = "", state = "visible" } = sheet.attributes;
    if (state !== "visible") {
      book.warnings.add(`The hidden sheet "${name}" was left out.`);
      return [];
    }
    const part = targetOf(sheet, relations) ?? "a sheet";
    const { title, markdown } = cellsMarkdown(readCells(part, book));
    const { boxes, charts } = readDrawing(part, book);
    const body = joinBlocks([...boxes, markdown, ...charts]);
    return body ? { title, markdown: `${heading(2, name)}\n\n${body}` } : [];
  });
  const { title = sheets[0]?.title, metadata } = readProperties(zip);
  const warnings = [...book.warnings, ...warningsOf(book.leftOut)];
  return { title, metadata, markdown: joinBlocks(sheets.map(({ markdown }) => markdown)), warnings };
}

function readCells(part: string, book: Workbook): Cells {
  const cells = emptyCells();
  const hiddenRows: number[] = [];
  let rowNumber = 0;
  // Each row is taken as it is parsed, since a tree of the whole sheet would be many times the size of its text.
  const rest = readPart(book.zip, part, (row) => {
    if (row.name !== "row") return false;
    rowNumber = Number(row.attributes.r) || rowNumber + 1;
    const texts = new Map<number, string>();
    let column = 0;
    let isBold = true;
    for (const cell of elementsOf(row, "c")) {
      column = placeOf(cell.attributes.r).column || column + 1;
      const text = cellText(cell, book);
      if (text) {
        texts.set(column, text);
        isBold &&= book.styles[Number(cell.attributes.s)]?.isBold === true;
      } else if (cell.attributes.t !== "str" && childOf(cell, "f")) book.warnings.add(UNCALCULATED);
    }
    if (texts.size === 0) return true;
    cells.texts.set(rowNumber, texts);
    if (isBold) cells.boldRows.add(rowNumber);
    if (isHidden(row)) hiddenRows.push(rowNumber);
    return true;
  });
  // A filter, like a folded group, is only one view of the rows.
  const isFiltered =
    find(rest, "filterColumn") || tablesOf(part, book.zip).some((table) => find(table, "filterColumn"));
  removeHidden(cells, isFiltered ? [] : hiddenRows, findAll(rest, "col").filter(isHidden), book.leftOut);
  for (const { attributes } of findAll(rest, "mergeCell")) {
    const [from, to] = (attributes.ref ?? "").split(":").map(placeOf);
    if (from && to) cells.merges.push({ top: from.row, left: from.column, bottom: to.row, right: to.column });
  }
  if (find(rest, "oleObject") || find(rest, "control")) book.leftOut.add("embedded objects");
  return cells;
}

function isHidden({ attributes }: XmlElement): boolean {
  return isOn(attributes.hidden) && !Number(attributes.outlineLevel);
}

function tablesOf(sheet: string, zip: Zip): XmlElement[] {
  const tables = [...relationsOf(zip, sheet).values()].filter(({ kind }) => kind === "table");
  return tables.filter(({ target }) => zip.names.includes(target)).map(({ target }) => readPart(zip, target));
}

function removeHidden({ texts }: Cells, rows: number[], columnRanges: XmlElement[], leftOut: LeftOut): void {
  const columns = new Uint8Array(LAST_COLUMN + 1);
  for (const { attributes } of columnRanges) columns.fill(1, Number(attributes.min), Number(attributes.max) + 1);
  let removed = rows.filter((row) => texts.delete(row)).length;
  for (const row of columnRanges.length > 0 ? texts.values() : []) {
    for (const column of row.keys()) if (columns[column] && row.delete(column)) removed++;
  }
  if (removed > 0) leftOut.add("hidden rows or columns");
}

/** What floats over the cells. A text box often gives the unit, so it goes above them. */
function readDrawing(sheet: string, { zip, leftOut }: Workbook): { boxes: string[]; charts: string[] } {
  const related = relationsOf(zip, sheet);
  if (partOfKind(related, "comments")) leftOut.add("comments");
  const part = partOfKind(related, "drawing");
  if (!part || !zip.names.includes(part)) return { boxes: [], charts: [] };
  const drawing = readPart(zip, part, isFallback);
  if (find(drawing, "pic")) leftOut.add("pictures");
  const context = { zip, relations: relationsOf(zip, part), leftOut };
  const shown = findAll(drawing, "sp").filter((shape) => !isOn(attributeOf(find(shape, "cNvPr"), "hidden")));
  return {
    boxes: shown.flatMap(linesOf).map(escapeLine),
    charts: findAll(drawing, "graphicFrame").flatMap((frame) => graphicMarkdown(frame, context) ?? []),
  };
}

/** "AB12" is column 28 of row 12. */
function placeOf(reference = ""): { row: number; column: number } {
  const [, letters = "", digits] = /^([A-Z]{1,3})(\d+)$/.exec(reference) ?? [];
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
  return { row: Number(digits), column };
}
