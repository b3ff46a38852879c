import type { Link } from "../../state/document.js";
import { pageMarker } from "../../text/blocks.js";
import { LIMITS, tooLarge } from "../limits.js";
import { escapeLine, escapeText } from "./escape.js";
import { mainPart, partOfKind, type Relation, readPart, readProperties, relationsOf, targetOf } from "./office.js";
import type { Content, Input } from "./reader.js";
import { checkCells, tableMarkdown } from "./table.js";
import { elementsOf, find, findAll, textOf, type XmlElement } from "./xml-tree.js";
import { openZip, type Zip } from "./zip.js";

interface Slide {
  title?: string;
  blocks: string[];
  links: Link[];
}

/** Placeholders that repeat on every slide. */
const BOILERPLATE = /^(sldNum|ftr|hdr|dt|sldImg)$/;

export function read({ bytes }: Input): Content {
  const zip = openZip(bytes);
  const main = mainPart(zip);
  const relations = relationsOf(zip, main);
  const listed = elementsOf(find(readPart(zip, main), "sldIdLst"));
  if (listed.length > LIMITS.pages) throw tooLarge(`has more than ${LIMITS.pages} slides`);

  const slides = listed.map((entry) => readSlide(zip, targetOf(entry, relations) ?? "a slide"));
  const { title, metadata } = readProperties(zip);
  return {
    // The title property is mostly the template's: "PowerPoint Presentation".
    title: slides[0]?.title || title,
    markdown: slides.flatMap(({ blocks }, i) => [pageMarker(i + 1), ...blocks]).join("\n\n"),
    links: slides.flatMap(({ links }) => links),
    metadata,
  };
}

function readSlide(zip: Zip, part: string): Slide {
  const relations = relationsOf(zip, part);
  const slide = readPart(zip, part, ({ name }) => name === "Fallback");
  const shapes = findAll(slide, "sp", "graphicFrame").filter((shape) => !BOILERPLATE.test(roleOf(shape) ?? ""));
  const heading = shapes.find((shape) => /^(title|ctrTitle)$/.test(roleOf(shape) ?? ""));
  const title = linesOf(heading).join(" ");
  const body = shapes
    .filter((shape) => shape !== heading)
    .map((shape) => (shape.name === "sp" ? shapeMarkdown(shape) : frameMarkdown(shape, zip, relations)));

  const notesPart = partOfKind(relations, "notesSlide");
  const noteShapes = notesPart ? findAll(readPart(zip, notesPart), "sp") : [];
  const notes = noteShapes.filter((shape) => roleOf(shape) === "body").flatMap(linesOf);
  const remarks = notes.map((line, i) => escapeLine(i === 0 ? `Notes: ${line}` : line));

  const blocks = [title && `## ${escapeText(title)}`, ...body, ...remarks].filter(Boolean);
  return { title, blocks, links: linksOf(slide, relations) };
}

/** Which placeholder of the layout a shape fills, if any. */
function roleOf(shape: XmlElement): string | undefined {
  const placeholder = find(shape, "ph");
  return placeholder && (placeholder.attributes.type ?? "body");
}

function paragraphText(paragraph: XmlElement): string {
  const runs = findAll(paragraph, "t", "br").map((run) => (run.name === "br" ? " " : textOf(run)));
  return runs.join("").trim();
}

function linesOf(element: XmlElement | undefined): string[] {
  return findAll(element, "p").map(paragraphText).filter(Boolean);
}

function shapeMarkdown(shape: XmlElement): string {
  const paragraphs = findAll(shape, "p").filter(paragraphText);
  const isList =
    paragraphs.length > 1 && (roleOf(shape) === "body" || findAll(shape, "buChar", "buAutoNum").length > 0);
  if (!isList) return linesOf(shape).map(escapeLine).join("\n\n");
  const items = paragraphs.map((paragraph) => {
    const level = Math.min(8, Math.max(0, Number(find(paragraph, "pPr")?.attributes.lvl) || 0));
    return `${"  ".repeat(level)}- ${escapeLine(paragraphText(paragraph))}`;
  });
  return items.join("\n");
}

/** A frame holds a table, a chart or a diagram. */
function frameMarkdown(frame: XmlElement, zip: Zip, relations: Map<string, Relation>): string {
  const chart = find(frame, "chart");
  if (chart) return chartMarkdown(readPart(zip, targetOf(chart, relations)));
  const diagram = find(frame, "relIds");
  if (diagram) {
    const labels = linesOf(readPart(zip, targetOf(diagram, relations, "dm")));
    return labels.map((label) => `- ${escapeLine(label)}`).join("\n");
  }
  return tableMarkdown(findAll(frame, "tr").map((row) => findAll(row, "tc").map((cell) => linesOf(cell).join(" "))));
}

/** A chart keeps a copy of the numbers that it draws. */
function chartMarkdown(chart: XmlElement): string {
  const pointsOf = (series: XmlElement | undefined, ...names: string[]): Map<string | undefined, string> => {
    const [data] = findAll(series, ...names);
    return new Map(
      findAll(find(data, "lvl") ?? data, "pt").map((point) => [point.attributes.idx, textOf(point).trim()]),
    );
  };
  const series = findAll(chart, "ser");
  const values = series.map((one) => pointsOf(one, "val", "yVal"));
  const categories = [...pointsOf(series[0], "cat", "xVal")];
  checkCells(categories.length * series.length);
  const header = ["", ...series.map((one) => textOf(find(elementsOf(one, "tx")[0], "v")))];
  const rows = categories.map(([index, name]) => [name, ...values.map((points) => points.get(index) ?? "")]);
  const title = escapeLine(linesOf(elementsOf(find(chart, "chart"), "title")[0]).join(" "));
  return [title, tableMarkdown([header, ...rows])].filter(Boolean).join("\n\n");
}

function linksOf(slide: XmlElement, relations: Map<string, Relation>): Link[] {
  return findAll(slide, "r").flatMap((run) => {
    const click = find(run, "hlinkClick");
    const url = URL.parse((click && targetOf(click, relations)) ?? "");
    return url && /^https?:$/.test(url.protocol) ? { url: url.href, text: paragraphText(run) } : [];
  });
}
