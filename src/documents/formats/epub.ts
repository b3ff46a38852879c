import { posix } from "node:path";
import { unescape as decodePath } from "node:querystring";
import { decodeText } from "../../text/decode.js";
import { oneLine } from "../../text/format.js";
import { joinBlocks } from "./escape.js";
import { readFragment } from "./html-fragment.js";
import { type Content, type Input, isoDate, type LeftOut, unreadable, warningsOf } from "./reader.js";
import { find, findAll, parseXml, textOf } from "./xml-tree.js";
import { openZip } from "./zip.js";

const STYLE_SHEET = /<link\s[^<>]{0,500}?href=["']([^"'<>]{1,300}\.css)["'][^<>]{0,500}>/gi;

/** A book's chapters, in reading order. */
export function read({ bytes }: Input): Content {
  const zip = openZip(bytes);
  function textAt(name: string): string {
    const part = zip.read(name);
    return part ? decodeText(part).text : "";
  }
  const listing = find(parseXml(textAt("META-INF/container.xml")), "rootfile")?.attributes["full-path"] ?? "";
  const book = parseXml(textAt(listing));
  const items = new Map(findAll(book, "item").map(({ attributes }) => [attributes.id, attributes]));
  const chapters = findAll(book, "itemref")
    .map(({ attributes }) => items.get(attributes.idref) ?? {})
    .filter(({ href, properties = "" }) => href && !/\bnav\b/.test(properties))
    .map(({ href = "" }) => pathFrom(listing, href));
  if (chapters.length === 0) throw unreadable("This EPUB file is damaged: it lists no chapters. Get a fresh copy.");

  const locked = findAll(parseXml(textAt("META-INF/encryption.xml")), "CipherReference");
  if (locked.some(({ attributes }) => chapters.includes(pathFrom("", attributes.URI ?? "")))) {
    throw unreadable("This EPUB file is protected by DRM. Use a copy without it.");
  }

  const leftOut: LeftOut = new Set();
  const warnings: string[] = [];
  const parts = [...new Set(chapters)].map((name) => {
    // Books often raise or hide text by a class of their style sheet.
    const html = textAt(name).replace(
      STYLE_SHEET,
      (_, href: string) => `<style>${textAt(pathFrom(name, href))}</style>`,
    );
    if (!html) warnings.push(`The chapter ${name} is missing.`);
    if (/<(?:img|image)\s/.test(html)) leftOut.add("pictures");
    return readFragment(html.replace(/<title\s*\/>/, ""));
  });

  const values = (name: string): string[] =>
    findAll(find(book, "metadata"), name)
      .map((field) => oneLine(textOf(field)))
      .filter(Boolean);
  const authors = values("creator");
  return {
    title: values("title")[0],
    markdown: joinBlocks(parts.map(({ markdown }) => markdown)),
    links: parts.flatMap(({ links }) => links),
    metadata: {
      authors: authors.length > 0 ? authors : undefined,
      published: isoDate(values("date")[0]),
      container: values("publisher")[0],
      language: values("language")[0],
    },
    warnings: [...warnings, ...warningsOf(leftOut)],
  };
}

function pathFrom(part: string, href: string): string {
  return posix.resolve("/", posix.dirname(part), decodePath(href.split("#")[0] ?? "")).slice(1);
}
