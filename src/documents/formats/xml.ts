import { oneLine } from "../../text/format.js";
import { type Data, dataMarkdown, type Field } from "./data.js";
import { escapeLine, escapeText } from "./escape.js";
import { type Content, type Input, unreadable } from "./reader.js";
import { tableMarkdown } from "./table.js";
import { elementsOf, find, findAll, parseXml, textOf, type XmlElement } from "./xml-tree.js";

/** The paragraphs of DocBook, JATS, TEI and DITA. */
const PARAGRAPHS = ["p", "para", "simpara"];
const TITLES = ["title", "article-title"];
const TABLE_ROWS = ["tr", "row"];

export async function read({ text, url }: Input): Promise<Content> {
  const roots = elementsOf(parseXml(text));
  const [root] = roots;
  if (!root) throw unreadable("The XML holds no element. Get a complete copy.");
  const isWhole = /(?:<\/[^<>]+|\/|--|\?)>$/.test(text.trimEnd().slice(-500));
  const warnings = isWhole ? [] : ["The XML is cut short, so its end is missing."];
  const isFeed = /^(rss|feed|RDF)$/.test(root.name) && findAll(root, "item", "entry").length > 0;
  if (isFeed) return { ...(await import("./feed.js")).readFeed(root, url), warnings };

  if (findAll(root, ...PARAGRAPHS).some((paragraph) => /\S \S/.test(textOf(paragraph)))) {
    const title = oneLine(textOf(find(root, "article-title") ?? find(root, "title")));
    const blocks: string[] = [];
    for (const element of roots) addProse(element, 1, blocks);
    return { title, markdown: blocks.filter(Boolean).join("\n\n"), warnings };
  }
  const data = roots.length === 1 ? toData(root) : roots.map(toField);
  return { title: oneLine(textOf(elementsOf(root, "title")[0])), markdown: dataMarkdown(data), warnings };
}

function hasOwnText({ children }: XmlElement): boolean {
  return children.some((child) => typeof child === "string" && child.trim());
}

function toField(element: XmlElement): Field {
  return { name: element.name, value: toData(element) };
}

function toData(element: XmlElement): Data {
  const attributes = Object.entries(element.attributes)
    .filter(([name]) => !/^(xmlns|xsi:|xml:)/.test(name))
    .map(([name, value]) => ({ name, value }));
  if (!hasOwnText(element)) return [...attributes, ...elementsOf(element).map(toField)];
  const remarks = attributes.map(({ name, value }) => `${name}: ${value}`).join(", ");
  return oneLine(textOf(element)) + (remarks && ` (${remarks})`);
}

function addProse(element: XmlElement, level: number, blocks: string[]): void {
  const children = elementsOf(element);
  if (TITLES.includes(element.name)) {
    blocks.push(`${"#".repeat(Math.min(Math.max(1, level - 1), 6))} ${escapeText(textOf(element))}`);
  } else if (hasOwnText(element) || PARAGRAPHS.includes(element.name)) {
    blocks.push(escapeLine(textOf(element)));
  } else if (/^(tgroup|table)$/.test(element.name) && !children.some(({ name }) => name === "tgroup")) {
    blocks.push(tableMarkdown(findAll(element, ...TABLE_ROWS).map((row) => elementsOf(row).map(textOf))));
  } else {
    const isSection = children.some(({ name }) => TITLES.includes(name));
    for (const child of children) addProse(child, isSection ? level + 1 : level, blocks);
  }
}
