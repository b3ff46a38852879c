import { escapeText as escapeHtml } from "entities/escape";
import type { Link } from "../../state/document.js";
import { pageMarker } from "../../text/blocks.js";
import { LIMITS, tooLarge } from "../limits.js";
import { numeral } from "../numerals.js";
import { linesOf, paragraphText } from "./drawing-text.js";
import { escapeLine, heading, joinBlocks } from "./escape.js";
import { graphicMarkdown, type PartContext } from "./graphics.js";
import { readFragment } from "./html-fragment.js";
import {
  embeddedFile,
  isFallback,
  isOn,
  mainPart,
  partOfKind,
  readPart,
  readProperties,
  relationsOf,
  targetOf,
} from "./office.js";
import { type Content, type EmbeddedFile, type Input, type LeftOut, warningsOf } from "./reader.js";
import { tableHtml } from "./rich-text.js";
import { childOf, elementsOf, find, findAll, textOf, type XmlElement } from "./xml-tree.js";
import { openZip, type Zip } from "./zip.js";

interface Slide {
  title?: string;
  blocks: (string | EmbeddedFile)[];
  links: Link[];
}

/** Placeholders that repeat on every slide. */
const BOILERPLATE = /^(sldNum|ftr|hdr|dt|sldImg)$/;
const NUMERALS: Record<string, string> = { alphaLc: "a", alphaUc: "A", romanLc: "i", romanUc: "I" };

export async function read({ bytes, readEmbedded }: Input): Promise<Content> {
  const zip = openZip(bytes);
  const main = mainPart(zip);
  const relations = relationsOf(zip, main);
  const listed = elementsOf(find(readPart(zip, main), "sldIdLst"));
  if (listed.length > LIMITS.pages) throw tooLarge(`has more than ${LIMITS.pages} slides`);

  const leftOut: LeftOut = new Set();
  const slides = listed.map((entry) => readSlide(zip, targetOf(entry, relations) ?? "a slide", leftOut));
  const parts: Pick<Content, "markdown" | "warnings">[] = [];
  for (const block of slides.flatMap(({ blocks }, i) => [pageMarker(i + 1), ...blocks])) {
    parts.push(typeof block === "string" ? { markdown: block } : await readEmbedded(block));
  }
  const { title, metadata } = readProperties(zip);
  return {
    // The title property is mostly the template's: "PowerPoint Presentation".
    title: slides[0]?.title || title,
    markdown: joinBlocks(parts.map(({ markdown }) => markdown)),
    links: slides.flatMap(({ links }) => links),
    metadata,
    warnings: [...parts.flatMap(({ warnings = [] }) => warnings), ...warningsOf(leftOut)],
  };
}

function readSlide(zip: Zip, part: string, leftOut: LeftOut): Slide {
  const context = { zip, relations: relationsOf(zip, part), leftOut };
  const slide = readPart(zip, part, isFallback);
  if (!isOn(childOf(slide, "sld")?.attributes.show ?? "1")) {
    leftOut.add("hidden slides");
    return { blocks: [], links: [] };
  }
  if (find(slide, "pic")) leftOut.add("pictures");
  if (partOfKind(context.relations, "comments")) leftOut.add("comments");
  const shapes = shownShapes(slide, leftOut).filter((shape) => !BOILERPLATE.test(roleOf(shape) ?? ""));
  const titleShape = shapes.find((shape) => /^(title|ctrTitle)$/.test(roleOf(shape) ?? ""));
  const title = linesOf(titleShape).join(" ");
  const body = shapes
    .filter((shape) => shape !== titleShape)
    .map((shape) => (shape.name === "sp" ? shapeMarkdown(shape) : frameContent(shape, context)));

  const notesPart = partOfKind(context.relations, "notesSlide");
  const noteShapes = notesPart ? findAll(readPart(zip, notesPart), "sp") : [];
  const notes = noteShapes.filter((shape) => roleOf(shape) === "body").flatMap(linesOf);
  const remarks = notes.map((line, i) => escapeLine(i === 0 ? `Notes: ${line}` : line));
  return { title, blocks: [title && heading(2, title), ...body, ...remarks], links: linksOf(slide, context) };
}

function shownShapes(group: XmlElement, leftOut: LeftOut): XmlElement[] {
  return findAll(group, "sp", "graphicFrame", "grpSp").flatMap((shape) => {
    if (!isOn(find(shape, "cNvPr")?.attributes.hidden))
      return shape.name === "grpSp" ? shownShapes(shape, leftOut) : shape;
    if (textOf(shape).trim()) leftOut.add("hidden text");
    return [];
  });
}

/** Which placeholder of the layout a shape fills, if any. */
function roleOf(shape: XmlElement): string | undefined {
  const placeholder = find(shape, "ph");
  return placeholder && (placeholder.attributes.type ?? "body");
}

function shapeMarkdown(shape: XmlElement): string {
  const paragraphs = findAll(shape, "p").filter(paragraphText);
  const hasBullets = paragraphs.length > 1 && (roleOf(shape) === "body" || find(shape, "buChar"));
  if (!hasBullets && !paragraphs.some((paragraph) => find(paragraph, "buAutoNum"))) {
    return joinBlocks(linesOf(shape).map(escapeLine));
  }
  const counts: number[] = [];
  const indents = [0];
  const items = paragraphs.map((paragraph) => {
    const level = Math.min(8, Math.max(0, Math.floor(Number(find(paragraph, "pPr")?.attributes.lvl)) || 0));
    const numbering = find(paragraph, "buAutoNum")?.attributes;
    counts.length = level + 1;
    counts[level] = numbering ? (counts[level] ?? 0) + 1 : 0;
    const label = numbering ? labelOf((counts[level] ?? 1) + (Number(numbering.startAt) || 1) - 1, numbering.type) : "";
    const marker = /^\d+[.)]$/.test(label) ? `${label} ` : "- ";
    const indent = indents[level] ?? 2 * level;
    indents[level + 1] = indent + marker.length;
    return " ".repeat(indent) + marker + escapeLine(`${marker === "- " ? label : ""} ${paragraphText(paragraph)}`);
  });
  return items.join("\n");
}

/** `scheme` is such as "arabicPeriod" or "alphaLcParenBoth". */
function labelOf(number: number, scheme = ""): string {
  const text = numeral(number, NUMERALS[scheme.slice(0, 7)]);
  return scheme.endsWith("ParenBoth") ? `(${text})` : text + (scheme.endsWith("ParenR") ? ")" : ".");
}

/** A frame holds a table, a chart, a diagram or another file. */
function frameContent(frame: XmlElement, context: PartContext): string | EmbeddedFile {
  const object = find(frame, "oleObj");
  if (!object) return graphicMarkdown(frame, context) ?? slideTable(frame);
  const file = embeddedFile(context.zip, targetOf(object, context.relations));
  if (!file) context.leftOut.add("embedded objects");
  return file ?? "";
}

function slideTable(frame: XmlElement): string {
  const rows = findAll(frame, "tr").map((row, index) =>
    findAll(row, "tc")
      .filter(({ attributes }) => !isOn(attributes.hMerge) && !isOn(attributes.vMerge))
      .map((cell) => ({
        html: escapeHtml(linesOf(cell).join(" ")),
        columns: Number(cell.attributes.gridSpan) || 1,
        rows: Number(cell.attributes.rowSpan) || 1,
        isHeader: index === 0,
      })),
  );
  return readFragment(tableHtml(rows)).markdown;
}

function linksOf(slide: XmlElement, { relations }: PartContext): Link[] {
  return findAll(slide, "r").flatMap((run) => {
    const click = find(run, "hlinkClick");
    const url = URL.parse((click && targetOf(click, relations)) ?? "");
    return url && /^https?:$/.test(url.protocol) ? { url: url.href, text: textOf(childOf(run, "t")).trim() } : [];
  });
}
