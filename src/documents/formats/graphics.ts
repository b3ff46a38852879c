import { linesOf } from "./drawing-text.js";
import { escapeLine, joinBlocks } from "./escape.js";
import { numberText } from "./number-format.js";
import { type Relation, readPart, targetOf } from "./office.js";
import type { LeftOut } from "./reader.js";
import { checkCells, tableMarkdown } from "./table.js";
import { childOf, elementsOf, find, findAll, textOf, type XmlElement } from "./xml-tree.js";
import type { Zip } from "./zip.js";

/** A part of an Office file, with what it refers to. */
export interface PartContext {
  zip: Zip;
  relations: Map<string, Relation>;
  leftOut: LeftOut;
}

/** Texts by their place in a series. */
type Points = Map<number, string>;

/** The numbers behind the chart, or the labels of the diagram, that a frame holds. Undefined if it holds neither. */
export function graphicMarkdown(frame: XmlElement, { zip, relations, leftOut }: PartContext): string | undefined {
  const [chart, diagram] = [find(frame, "chart"), find(frame, "relIds")];
  if (!chart && !diagram) return undefined;
  const name = chart ? targetOf(chart, relations) : diagram && targetOf(diagram, relations, "dm");
  const part = name && zip.names.includes(name) ? readPart(zip, name) : undefined;
  const labels = chart ? [] : linesOf(part).map((label) => `- ${escapeLine(label)}`);
  const markdown = chart ? chartMarkdown(find(part, "chart")) : labels.join("\n");
  if (!markdown) leftOut.add("charts");
  return markdown;
}

/** A chart keeps a copy of the numbers that it draws. Series share a table only if they share their categories. */
function chartMarkdown(chart: XmlElement | undefined): string {
  const tables = new Map<string, { categories: Points; names: string[]; columns: Points[] }>();
  let categories: Points = new Map();
  for (const series of findAll(chart, "ser")) {
    const [own] = findAll(series, "cat", "xVal");
    if (own) categories = categoriesOf(own);
    const key = JSON.stringify([...categories]);
    const table = tables.get(key) ?? { categories, names: [], columns: [] };
    table.names.push(findAll(childOf(series, "tx"), "v").map(textOf).join(" "));
    table.columns.push(pointsOf(childOf(series, "val") ?? childOf(series, "yVal")));
    tables.set(key, table);
  }
  const written = [...tables.values()].map(({ categories, names, columns }) => {
    const places = [...new Set(columns.flatMap((points) => [...points.keys()]))].sort((a, b) => a - b);
    checkCells(places.length * columns.length);
    const rows = places.map((at) => [categories.get(at) ?? "", ...columns.map((points) => points.get(at) ?? "")]);
    return rows.length > 0 ? tableMarkdown([["", ...names], ...rows]) : "";
  });
  // The title of an axis often holds the unit.
  const titles = findAll(chart, "title").map((title) =>
    escapeLine(linesOf(title).join(" ") || textOf(find(title, "v"))),
  );
  return written.some(Boolean) ? joinBlocks([...titles, ...written]) : "";
}

function pointsOf(data: XmlElement | undefined): Points {
  const format = textOf(find(data, "formatCode"));
  return new Map(
    findAll(data, "pt").map((point) => {
      const text = textOf(point).trim();
      const isNumber = format !== "" && text !== "" && Number.isFinite(Number(text));
      return [
        Number(point.attributes.idx),
        isNumber ? numberText(Number(text), point.attributes.formatCode ?? format) : text,
      ];
    }),
  );
}

/** Categories may stand in groups, as quarters within years. A group is named only where it starts. */
function categoriesOf(data: XmlElement): Points {
  const [inner, ...outer] = elementsOf(find(data, "multiLvlStrCache"), "lvl").map(pointsOf);
  if (!inner) return pointsOf(data);
  let groups: string[] = [];
  return new Map(
    [...inner].map(([at, name]) => {
      groups = outer.map((level, depth) => level.get(at) ?? groups[depth] ?? "");
      return [at, [name, ...groups].reverse().join(" ")];
    }),
  );
}
