import { posix } from "node:path";
import { pageMarker } from "../../../text/blocks.js";
import { decodeText } from "../../../text/decode.js";
import { oneLine } from "../../../text/format.js";
import { LIMITS, tooLarge } from "../../limits.js";
import { statedStatus } from "../../status.js";
import { heading, joinBlocks } from "../escape.js";
import { openingHeading, readFragment } from "../html-fragment.js";
import { readMargins } from "../margins.js";
import { type Content, type Input, isoDate, type LeftOut, unreadable, warningsOf } from "../reader.js";
import { blocksHtml, noteList } from "../rich-text.js";
import { cellsMarkdown } from "../sheet/cells.js";
import { attributeOf, childOf, elementsOf, find, findAll, parseXml, textOf, type XmlElement } from "../xml-tree.js";
import { openZip } from "../zip.js";
import { bodyReader } from "./body.js";
import { readSheet } from "./spreadsheet.js";
import { readStyles, type Styles } from "./styles.js";

interface Context {
  styles: Styles;
  leftOut: LeftOut;
  htmlOf(elements: XmlElement[]): string;
  markdownOf(html: string): string;
}

/** Frames that repeat on every slide. */
const BOILERPLATE = /^(?:page-number|footer|header|date-time|page)$/;

/** An OpenDocument text, spreadsheet, presentation or drawing: zipped, or flat as one XML file. */
export function read({ bytes, text, url }: Input): Content {
  const partAt = text ? flatParts(text) : zippedParts(bytes);
  const content = partAt("content.xml");
  const [body] = elementsOf(childOf(elementsOf(content)[0], "body"));
  if (!content || !body) throw unreadable("This OpenDocument file is damaged: it has no content. Get a fresh copy.");
  const shared = partAt("styles.xml") ?? content;

  const leftOut: LeftOut = new Set();
  const notes = noteList();
  const objectAt = (path: string): XmlElement | undefined => partAt(posix.join(path, "content.xml"));
  const styles = readStyles([shared, content]);
  const blocksOf = bodyReader({ styles, leftOut, objectAt, addNote: notes.add });
  const fragments: Content[] = [];
  const context: Context = {
    styles,
    leftOut,
    htmlOf: (elements) => blocksHtml(elements.flatMap(blocksOf)),
    markdownOf(html) {
      const fragment = readFragment(html, url);
      fragments.push(fragment);
      return fragment.markdown;
    },
  };

  const { title, metadata } = readProperties(childOf(elementsOf(partAt("meta.xml") ?? content)[0], "meta"));
  let read: Content;
  if (body.name === "spreadsheet") read = readSheets(body, context);
  else if (body.name !== "text") read = readSlides(body, context);
  else {
    const main = context.markdownOf(context.htmlOf([body]) + notes.html());
    const marginOf = bodyReader({ styles: readStyles([shared]), leftOut, objectAt, addNote: () => "" });
    const parts = findAll(find(shared, "master-styles"), "header", "footer", "header-first", "footer-first");
    const margins = readMargins(parts.map((part) => blocksHtml(marginOf(part))));
    metadata.status ??= margins.status;
    read = { format: "odt", title: openingHeading(main), markdown: joinBlocks([main, margins.markdown]) };
  }
  const links = fragments.flatMap(({ links = [] }) => links);
  return {
    ...read,
    title: title ?? read.title,
    metadata,
    links,
    warnings: [...(read.warnings ?? []), ...warningsOf(leftOut)],
  };
}

function flatParts(text: string): (name: string) => XmlElement | undefined {
  return (name) => (name === "content.xml" ? parseXml(text) : undefined);
}

function zippedParts(bytes: Uint8Array): (name: string) => XmlElement | undefined {
  const zip = openZip(bytes);
  function partAt(name: string): XmlElement | undefined {
    const part = zip.read(name);
    return part && parseXml(decodeText(part).text);
  }
  if (find(partAt("META-INF/manifest.xml"), "encryption-data")) {
    throw unreadable("This OpenDocument file is encrypted. Save a copy without the password.");
  }
  return partAt;
}

function readProperties(meta: XmlElement | undefined): { title?: string; metadata: NonNullable<Content["metadata"]> } {
  const property = (name: string): string | undefined => oneLine(textOf(childOf(meta, name))) || undefined;
  const status = elementsOf(meta, "user-defined").find((field) => /status$/i.test(attributeOf(field, "name") ?? ""));
  const metadata = {
    authors: (property("initial-creator") ?? property("creator"))?.split(/; ?/),
    published: isoDate(property("date") ?? property("creation-date")),
    status: statedStatus(textOf(status)),
  };
  return { title: property("title"), metadata };
}

function readSheets(body: XmlElement, { styles, leftOut, htmlOf, markdownOf }: Context): Content {
  const warnings: string[] = [];
  const sheets = elementsOf(body, "table").flatMap((table) => {
    const name = attributeOf(table, "name") ?? "";
    if (styles.propertyOf(table, "table", "display") === "false") {
      warnings.push(`The hidden sheet "${name}" was left out.`);
      return [];
    }
    const { cells, shapes } = readSheet(table, styles, leftOut);
    const { title, markdown } = cellsMarkdown(cells);
    const shown = joinBlocks([markdownOf(htmlOf(shapes)), markdown]);
    return shown ? { title, markdown: `${heading(2, name)}\n\n${shown}` } : [];
  });
  return {
    format: "ods",
    title: sheets[0]?.title,
    markdown: joinBlocks(sheets.map(({ markdown }) => markdown)),
    warnings,
  };
}

function readSlides(body: XmlElement, { styles, leftOut, htmlOf, markdownOf }: Context): Content {
  const pages = elementsOf(body, "page");
  if (pages.length > LIMITS.pages) throw tooLarge(`has more than ${LIMITS.pages} slides`);
  const roleOf = (shape: XmlElement): string => attributeOf(shape, "class") ?? shape.name;
  const slides = pages.map((page) => {
    if (styles.propertyOf(page, "drawing-page", "visibility") === "hidden") {
      leftOut.add("hidden slides");
      return "";
    }
    const shapes = elementsOf(page).filter((shape) => !BOILERPLATE.test(roleOf(shape)));
    const title = htmlOf(shapes.filter((shape) => roleOf(shape) === "title")).replace(/<\/?(?:p|b)>/g, " ");
    const rest = htmlOf(shapes.filter((shape) => !/^(?:title|notes)$/.test(roleOf(shape))));
    const notes = markdownOf(htmlOf(elementsOf(childOf(page, "notes")).filter((shape) => roleOf(shape) === "notes")));
    return joinBlocks([markdownOf(`<h2>${title}</h2>${rest}`), notes && `Notes: ${notes}`]);
  });
  const markdown = joinBlocks(slides.flatMap((slide, index) => [pageMarker(index + 1), slide]));
  return { format: "odp", title: openingHeading(markdown), markdown };
}
