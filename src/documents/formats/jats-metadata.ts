import type { Metadata } from "../../state/document.js";
import { oneLine } from "../../text/format.js";
import { statedStatus } from "../status.js";
import { isoDate } from "./reader.js";
import { lineOf } from "./xml-line.js";
import { childOf, elementsOf, find, findAll, textOf, type XmlElement } from "./xml-tree.js";

/** What a paper's `article-meta` and `journal-meta` say of it. */
export function jatsMetadata(front: XmlElement, journal: XmlElement | undefined): Metadata {
  const authors = findAll(front, "contrib")
    .filter(({ attributes }) => (attributes["contrib-type"] ?? "author") === "author")
    .map((person) => oneLine(["given-names", "surname", "collab"].map((part) => textOf(find(person, part))).join(" ")))
    .filter(Boolean);
  const date = childOf(front, "pub-date");
  const day = ["year", "month", "day"].map((unit) => textOf(childOf(date, unit)).trim().padStart(2, "0"));
  const doi = elementsOf(front, "article-id").find(({ attributes }) => attributes["pub-id-type"] === "doi");
  const container = lineOf(find(journal, "journal-title")) || undefined;
  return {
    authors: authors.length > 0 ? authors : undefined,
    published: isoDate(/^\d{4}(?:-(?!00)\d\d){0,2}/.exec(day.join("-"))?.[0]),
    container,
    doi: lineOf(doi).toLowerCase() || undefined,
    kind: container ? "article" : undefined,
    status: statedStatus(lineOf(find(front, "article-version"))),
  };
}
