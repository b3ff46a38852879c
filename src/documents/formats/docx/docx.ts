import { joinBlocks } from "../escape.js";
import { openingHeading, readFragment } from "../html-fragment.js";
import { readMargins } from "../margins.js";
import { isFallback, mainPart, partOfKind, readPart, readProperties, relationsOf } from "../office.js";
import { type Content, type Input, type LeftOut, warningsOf } from "../reader.js";
import { blocksHtml, noteList, type Paragraph } from "../rich-text.js";
import { attributeOf, elementsOf, find, findAll, type XmlElement } from "../xml-tree.js";
import { openZip } from "../zip.js";
import { type BodyContext, bodyReader } from "./body.js";
import { readNumbering } from "./numbering.js";
import { readStyles } from "./styles.js";

export async function read({ bytes, url, readEmbedded }: Input): Promise<Content> {
  const zip = openZip(bytes);
  const main = mainPart(zip);
  const relations = relationsOf(zip, main);
  const nameOf = (kind: string): string => partOfKind(relations, kind) ?? `word/${kind}.xml`;
  const optionalPart = (name: string): XmlElement | undefined =>
    zip.names.includes(name) ? readPart(zip, name, isFallback) : undefined;

  const styles = readStyles(optionalPart(nameOf("styles")));
  const numbering = readNumbering(optionalPart(nameOf("numbering")), styles);
  const leftOut: LeftOut = new Set();
  const inserts: BodyContext["inserts"] = [];
  const readerFor = (part: string, refer: BodyContext["refer"] = () => ""): ReturnType<typeof bodyReader> =>
    bodyReader({ zip, relations: relationsOf(zip, part), styles, numbering, leftOut, inserts, refer });

  const notes = noteList();
  const noteHtml = new Map<string, string>();
  for (const kind of ["footnote", "endnote"]) {
    const blocksOf = readerFor(nameOf(`${kind}s`));
    for (const note of findAll(optionalPart(nameOf(`${kind}s`)), kind)) {
      noteHtml.set(`${kind}Reference ${attributeOf(note, "id")}`, blocksHtml(blocksOf(note)));
    }
  }
  const blocksOf = readerFor(main, (reference) => {
    const key = `${reference.name} ${attributeOf(reference, "id")}`;
    const html = noteHtml.get(key);
    noteHtml.delete(key);
    return html === undefined ? "" : notes.add(html);
  });

  const parts: Content[] = [];
  let blocks: (Paragraph | string)[] = [];
  for (const element of elementsOf(find(readPart(zip, main, isFallback), "body"))) {
    for (const block of blocksOf(element)) blocks.push(block);
    if (inserts.length === 0) continue;
    parts.push(readFragment(blocksHtml(blocks), url));
    blocks = [];
    for (const insert of inserts.splice(0)) {
      parts.push(typeof insert === "string" ? { markdown: insert } : await readEmbedded(insert));
    }
  }
  parts.push(readFragment(blocksHtml(blocks) + notes.html(), url));

  const marginParts = [...relations.values()].filter(({ kind }) => kind === "header" || kind === "footer");
  const margins = readMargins(
    marginParts.map(({ target }) => blocksHtml(elementsOf(optionalPart(target)).flatMap(readerFor(target)))),
  );
  const markdown = joinBlocks([...parts, margins].map((part) => part.markdown));
  const { title = openingHeading(markdown), metadata } = readProperties(zip);
  return {
    title,
    markdown,
    links: parts.flatMap(({ links = [] }) => links),
    metadata: { ...metadata, status: metadata?.status ?? margins.status },
    warnings: [...parts.flatMap(({ warnings = [] }) => warnings), ...warningsOf(leftOut)],
  };
}
