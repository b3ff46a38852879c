import { escapeText } from "./escape.js";
import { mainPart, partOfKind, readPart, readProperties, relationsOf, targetOf } from "./office.js";
import type { Content, Input } from "./reader.js";
import { checkCells, sheetMarkdown } from "./table.js";
import { cellText, readFormats, readStrings, type Tables } from "./xlsx-cells.js";
import { elementsOf, find, findAll, type XmlElement } from "./xml-tree.js";
import { openZip, type Zip } from "./zip.js";

/** The cells that hold anything, by row and column number. */
type Cells = Map<number, Map<number, string>>;

const UNCALCULATED = "Some formulas have no stored result and stand empty. Open the workbook and save it again.";

export function read({ bytes }: Input): Content {
  const zip = openZip(bytes);
  const main = mainPart(zip);
  const workbook = readPart(zip, main);
  const relations = relationsOf(zip, main);
  const tables: Tables = {
    strings: readStrings(zip, partOfKind(relations, "sharedStrings")),
    formats: readFormats(zip, partOfKind(relations, "styles")),
    date1904: /^(1|true)$/.test(find(workbook, "workbookPr")?.attributes.date1904 ?? ""),
  };

  const warnings = new Set<string>();
  const sheets = findAll(workbook, "sheet").flatMap((sheet) => {
    const { name = "", state = "visible" } = sheet.attributes;
    if (state !== "visible") {
      warnings.add(`The hidden sheet "${name}" was left out.`);
      return [];
    }
    const { title, markdown } = sheetMarkdown(toRows(readCells(zip, targetOf(sheet, relations), tables, warnings)));
    return markdown ? { title, markdown: `## ${escapeText(name)}\n\n${markdown}` } : [];
  });
  const { title = sheets[0]?.title, metadata } = readProperties(zip);
  return { title, metadata, markdown: sheets.map(({ markdown }) => markdown).join("\n\n"), warnings: [...warnings] };
}

function readCells(zip: Zip, part: string | undefined, tables: Tables, warnings: Set<string>): Cells {
  const cells: Cells = new Map();
  let rowNumber = 0;
  // Each row is taken as it is parsed, since a tree of the whole sheet would be many times the size of its text.
  const rest = readPart(zip, part, (row) => {
    if (row.name !== "row") return false;
    rowNumber = Number(row.attributes.r) || rowNumber + 1;
    const texts = new Map<number, string>();
    let column = 0;
    for (const cell of elementsOf(row, "c")) {
      column = placeOf(cell.attributes.r).column || column + 1;
      const text = cellText(cell, tables);
      if (text) texts.set(column, text);
      else if (cell.attributes.t !== "str" && find(cell, "f")) warnings.add(UNCALCULATED);
    }
    if (texts.size > 0) cells.set(rowNumber, texts);
    return true;
  });
  fillMergedRows(cells, findAll(rest, "mergeCell"));
  return cells;
}

/** A cell that spans rows is repeated in each, so that a row can be quoted alone. */
function fillMergedRows(cells: Cells, merges: XmlElement[]): void {
  let filled = 0;
  for (const { attributes } of merges) {
    const [from, to] = (attributes.ref ?? "").split(":").map(placeOf);
    const text = from && cells.get(from.row)?.get(from.column);
    if (!text || !to) continue;
    for (let row = from.row + 1; row <= to.row && cells.has(row); row++) {
      checkCells(++filled);
      cells.get(row)?.set(from.column, text);
    }
  }
}

/** "AB12" is column 28 of row 12. */
function placeOf(reference = ""): { row: number; column: number } {
  const [, letters = "", digits] = /^([A-Z]{1,3})(\d+)$/.exec(reference) ?? [];
  const column = [...letters].reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
  return { row: Number(digits), column };
}

function toRows(cells: Cells): string[][] {
  const used = new Set<number>();
  for (const row of cells.values()) for (const column of row.keys()) used.add(column);
  checkCells(used.size * cells.size);
  const columns = [...used].sort((a, b) => a - b);
  return [...cells.values()].map((row) => columns.map((column) => row.get(column) ?? ""));
}
