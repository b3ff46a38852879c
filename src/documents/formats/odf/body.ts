import { escapeText } from "entities/escape";
import { tickBox } from "../../symbol-fonts.js";
import type { LeftOut } from "../reader.js";
import {
  blocksHtml,
  linkHtml,
  type Paragraph,
  runHtml,
  type TableCell,
  type TextStyle,
  tableHtml,
} from "../rich-text.js";
import { checkCells } from "../table.js";
import { asHtml } from "../xml-html.js";
import { attributeOf, childOf, elementsOf, find, findAll, textOf, type XmlElement } from "../xml-tree.js";
import { type Counter, nextLabel } from "./numbering.js";
import { OUTLINE, type Styles } from "./styles.js";

export interface BodyContext {
  styles: Styles;
  leftOut: LeftOut;
  /** The content of an embedded formula or chart. */
  objectAt(path: string): XmlElement | undefined;
  addNote(html: string): string;
}

type Block = Paragraph | string;

/** Tracked changes count as accepted. A `number` is a copy of a label that is counted here. */
const NOT_SHOWN =
  /^(?:tracked-changes|table-of-content|ruby-text|number|page-number|page-count|desc|binary-data|.*-decls|.*-source)$/;
const MAX_REPEATS = 100;

/** Reads the paragraphs, lists, tables and frames of an OpenDocument file, as they are shown. */
export function bodyReader({ styles, leftOut, objectAt, addNote }: BodyContext): (element: XmlElement) => Block[] {
  const headings: Counter = { style: styles.listStyle(OUTLINE), counts: [] };
  const lists = new Map<string | undefined, Counter>();
  const tickBoxes = new Map<string | undefined, boolean>();
  let floating: Block[] = [];
  let cellCount = 0;

  function blocksOf(element: XmlElement): Block[] {
    const { name } = element;
    if (NOT_SHOWN.test(name) || isHidden(element)) return [];
    if (name === "p" || name === "h") return paragraphOf(element);
    if (name === "list") return listOf(element, counterFor(element), 0);
    if (name === "table") return [tableOf(element)];
    if (name === "object") return [objectOf(element)];
    if (name === "checkbox")
      tickBoxes.set(attributeOf(element, "id"), attributeOf(element, "current-state") === "checked");
    if (name === "object-ole") leftOut.add("embedded objects");
    if (name === "image") leftOut.add("pictures");
    // A frame's children are alternatives: an object, and then a picture of it.
    const children = elementsOf(element);
    return (name === "frame" ? children.slice(0, 1) : children).flatMap(blocksOf);
  }

  function isHidden(element: XmlElement): boolean {
    if (element.name === "annotation") leftOut.add("comments");
    const isUnseen =
      (element.name === "section" &&
        (attributeOf(element, "display") === "none" || attributeOf(element, "is-hidden") === "true")) ||
      (element.name === "hidden-text" && attributeOf(element, "is-hidden") === "true") ||
      (element.name === "p" && attributeOf(childOf(element, "hidden-paragraph"), "is-hidden") === "true");
    if (isUnseen) leftOut.add("hidden text");
    return isUnseen || element.name === "annotation";
  }

  function paragraphOf(element: XmlElement, listed?: Paragraph["item"]): Block[] {
    const outer = floating;
    floating = [];
    const level =
      element.name === "h" ? Math.max(1, Math.floor(Number(attributeOf(element, "outline-level"))) || 1) : undefined;
    const role = level ?? styles.roleOf(element);
    const isCounted = level && !listed && attributeOf(element, "is-list-header") !== "true";
    const item = isCounted
      ? { level: 0, label: nextLabel(headings, level - 1, attributeOf(element, "start-value")) }
      : listed;
    const style = { ...styles.textStyleOf(element, {}), bold: false, italic: false };
    const blocks = [{ html: contentOf(element, style), role, item }, ...floating];
    floating = outer;
    return blocks;
  }

  function contentOf({ children }: XmlElement, style: TextStyle): string {
    return children
      .map((child) => (typeof child === "string" ? textHtml(child, style) : inline(child, style)))
      .join("");
  }

  function textHtml(text: string, style: TextStyle): string {
    if (style.hidden && text.trim()) leftOut.add("hidden text");
    return style.hidden ? "" : runHtml(text.replace(/[ \t\n]+/g, " "), style);
  }

  function inline(element: XmlElement, style: TextStyle): string {
    const { name } = element;
    if (NOT_SHOWN.test(name) || isHidden(element)) return "";
    if (name === "s") return " ".repeat(Math.min(Math.max(1, Number(attributeOf(element, "c")) || 1), MAX_REPEATS));
    if (name === "tab") return " ";
    if (name === "line-break") return "<br>";
    if (name === "note") return addNote(blocksHtml(elementsOf(childOf(element, "note-body")).flatMap(blocksOf)));
    if (name === "control")
      return tickBoxes.has(attributeOf(element, "control"))
        ? tickBox(tickBoxes.get(attributeOf(element, "control")) === true)
        : "";
    if (name === "fieldmark" && /CHECKBOX/.test(attributeOf(element, "type") ?? "")) {
      return tickBox(
        elementsOf(element).some(
          (param) => attributeOf(param, "name") === "Checkbox_Checked" && attributeOf(param, "value") === "true",
        ),
      );
    }
    if (/^(?:frame|custom-shape|rect|g)$/.test(name)) {
      const blocks = blocksOf(element);
      const [only] = blocks;
      if (typeof only === "string" && only.startsWith("<math")) return only;
      for (const block of blocks) floating.push(block);
      return "";
    }
    const html = contentOf(element, styles.textStyleOf(element, style));
    return name === "a" ? linkHtml(html, attributeOf(element, "href")) : html;
  }

  function counterFor(list: XmlElement): Counter {
    const name = attributeOf(list, "style-name") ?? "";
    const continued =
      attributeOf(list, "continue-list") ?? (attributeOf(list, "continue-numbering") === "true" ? `style ${name}` : "");
    const counter = { style: styles.listStyle(name), counts: lists.get(continued)?.counts ?? [] };
    lists.set(`style ${name}`, counter).set(attributeOf(list, "id"), counter);
    return counter;
  }

  function listOf(list: XmlElement, counter: Counter, level: number): Block[] {
    return elementsOf(list).flatMap((entry) =>
      elementsOf(entry)
        .filter(({ name }) => name !== "number" && name !== "soft-page-break")
        .flatMap((child, index) => {
          if (child.name === "list") return listOf(child, counter, level + 1);
          if (index > 0 || entry.name !== "list-item" || !/^[ph]$/.test(child.name)) return blocksOf(child);
          return paragraphOf(child, { level, label: nextLabel(counter, level, attributeOf(entry, "start-value")) });
        }),
    );
  }

  function tableOf(table: XmlElement): string {
    const headerRows = new Set(elementsOf(childOf(table, "table-header-rows")));
    const cellsOf = (row: XmlElement): TableCell[] =>
      elementsOf(row, "table-cell").flatMap((cell) => {
        const count = (name: string): number => Math.max(1, Math.floor(Number(attributeOf(cell, name))) || 1);
        const html = blocksHtml(elementsOf(cell).flatMap(blocksOf));
        const repeats = html.length > 1000 ? 1 : Math.min(count("number-columns-repeated"), MAX_REPEATS);
        cellCount += repeats;
        checkCells(cellCount);
        const spans = { columns: count("number-columns-spanned"), rows: count("number-rows-spanned") };
        return Array<TableCell>(repeats).fill({ html, ...spans, isHeader: headerRows.has(row) });
      });
    return tableHtml(findAll(table, "table-row").map(cellsOf));
  }

  /** A formula, or a chart with its titles and its copy of the numbers. */
  function objectOf(object: XmlElement): string {
    const content = objectAt(attributeOf(object, "href") ?? "none") ?? object;
    const [formula, chart] = [find(content, "math"), find(content, "chart")];
    const table = find(chart, "table");
    if (table) {
      const titles = findAll(chart, "title", "subtitle").map((title) => `<p>${escapeText(textOf(title))}</p>`);
      return titles.join("") + tableOf(table);
    }
    if (formula) return asHtml({ ...formula, attributes: {} });
    leftOut.add("embedded objects");
    return "";
  }

  return blocksOf;
}
