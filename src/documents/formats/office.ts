import { posix } from "node:path";
import { decodeText } from "../../text/decode.js";
import { statedStatus } from "../status.js";
import { type Content, type EmbeddedFile, isoDate, unreadable } from "./reader.js";
import { find, findAll, parseXml, textOf, type XmlElement } from "./xml-tree.js";
import type { Zip } from "./zip.js";

export interface Relation {
  /** The last word of its type, such as "worksheet". */
  kind: string;
  /** A part's name, or the address of something outside the file. */
  target: string;
}

/** One XML part of an Office file. */
export function readPart(zip: Zip, name: string | undefined, take?: (element: XmlElement) => boolean): XmlElement {
  const bytes = zip.read(name ?? "");
  if (!bytes) throw unreadable(`This Office file is damaged: it lacks ${name ?? "a part"}. Open it and save it again.`);
  return parseXml(decodeText(bytes).text, take);
}

/** What a part refers to, by id. The part "" is the file as a whole. */
export function relationsOf(zip: Zip, part: string): Map<string, Relation> {
  const folder = posix.dirname(part);
  const bytes = zip.read(posix.join(folder, "_rels", `${posix.basename(part)}.rels`));
  const listed = bytes ? findAll(parseXml(decodeText(bytes).text), "Relationship") : [];
  return new Map(
    listed.map(({ attributes: { Id = "", Type = "", Target = "", TargetMode } }) => {
      const target = TargetMode === "External" ? Target : posix.resolve("/", folder, Target).slice(1);
      return [Id, { kind: posix.basename(Type), target }];
    }),
  );
}

export function partOfKind(relations: Map<string, Relation>, kind: string): string | undefined {
  return [...relations.values()].find((relation) => relation.kind === kind)?.target;
}

/** What an element's `r:id` attribute refers to, whatever prefix the writer chose. */
export function targetOf(element: XmlElement, relations: Map<string, Relation>, attribute = "id"): string | undefined {
  const name = Object.keys(element.attributes).find((key) => key.endsWith(`:${attribute}`));
  return relations.get(element.attributes[name ?? ""] ?? "")?.target;
}

/** Office writes newer content twice, the second time for older programs. Leaves that copy out of a tree. */
export function isFallback({ name }: XmlElement): boolean {
  return name === "Fallback";
}

/** The workbook or document behind an embedded object, unless it is in one of the old binary formats. */
export function embeddedFile(zip: Zip, name: string | undefined): EmbeddedFile | undefined {
  const bytes = name && !/\.(?:bin|doc|xls|ppt)$/i.test(name) ? zip.read(name) : undefined;
  return name && bytes ? { bytes, name: posix.basename(name) } : undefined;
}

export function isOn(flag: string | undefined): boolean {
  return flag === "1" || flag === "true" || flag === "on";
}

export function mainPart(zip: Zip): string {
  return partOfKind(relationsOf(zip, ""), "officeDocument") ?? "its main part";
}

/** The title, author, date and status from the file's properties. */
export function readProperties(zip: Zip): Pick<Content, "title" | "metadata"> {
  const core = zip.names.includes("docProps/core.xml") ? readPart(zip, "docProps/core.xml") : undefined;
  const property = (name: string): string | undefined => textOf(find(core, name)).trim() || undefined;
  const published = isoDate(property("modified") ?? property("created"));
  const status = statedStatus(property("contentStatus"));
  return { title: property("title"), metadata: { authors: property("creator")?.split(/; ?/), published, status } };
}
