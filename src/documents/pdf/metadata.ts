import type { PDFDocumentProxy } from "unpdf/pdfjs";
import { z } from "zod";
import type { Metadata } from "../../state/document.js";
import { removeInvisible } from "../../text/invisible.js";
import { declaredDoi } from "./own-doi.js";

const MAX_FIELD = 1000;
const Text = z
  .string()
  .transform((text) => removeInvisible(text.slice(0, MAX_FIELD)).replace(/\s+/g, " ").trim())
  .catch("");
const Info = z.object({ Title: Text, Author: Text, Subject: Text, CreationDate: Text, Language: Text });

/** What programs put where the writer gave no title or name. */
const NO_TITLE =
  /^(?:untitled|microsoft (?:word|powerpoint)|powerpoint presentation|(?:document|slide) ?\d*$|about:blank)|\.(?:docx?|pdf|dvi|tex|indd|qx[dp]|rtf|pptx?|xlsx?|odt|html?)$|^\S*[_\\/]\S*$|^\P{L}*$/iu;
const NO_AUTHOR = /^(?:admin(?:istrator)?|user|owner|unknown|author|anonymous|microsoft office user)$|^\[|^\P{L}*$/iu;
/** The stamp in the margin; a mere mention of another paper has no subject and date. */
const ARXIV_STAMP =
  /arXiv:(\d{4}\.\d{4,5}|[a-z-]{2,12}(?:\.[A-Z]{2})?\/\d{7})v\d+ (?:\[[\w.-]{2,30}\] )?(\d{1,2} [A-Z][a-z]{2} \d{4})/;

/** The title and publication details, from the file's own fields and from the text of its first page. */
export async function readMetadata(
  pdf: PDFDocumentProxy,
  firstPage: { text: string; doi?: string; status?: string },
): Promise<{ title: string; metadata: Metadata }> {
  const fields = await pdf.getMetadata().catch(() => undefined);
  const info = Info.parse(fields?.info ?? {});
  const xmp = (name: string): string => Text.parse([fields?.metadata?.get(name) ?? []].flat().join("; "));
  const stamp = ARXIV_STAMP.exec(firstPage.text);
  const authors = splitAuthors(xmp("dc:creator") || info.Author);

  const metadata: Metadata = {
    authors: authors.length > 0 ? authors : undefined,
    published: dayOf(stamp?.[2]) ?? dateOf(xmp("prism:coverdate") || info.CreationDate || xmp("xmp:createdate")),
    container: xmp("prism:publicationname") || undefined,
    doi: declaredDoi(`${xmp("prism:doi")} ${xmp("dc:identifier")}`, info.Subject) ?? firstPage.doi,
    status: firstPage.status,
    arxivId: stamp?.[1],
    kind: stamp ? "preprint" : undefined,
    description: info.Subject || undefined,
    language: info.Language || undefined,
  };
  return {
    title: [xmp("dc:title"), info.Title].find((title) => !NO_TITLE.test(title)) ?? "",
    metadata: Object.fromEntries(Object.entries(metadata).filter(([, value]) => value !== undefined)),
  };
}

function splitAuthors(field: string): string[] {
  return field
    .split(/;|,? and | & /)
    .flatMap((part) => {
      const names = part.split(",").map((name) => name.trim());
      // "Curie, Marie" is one person.
      return names.every((name) => name.includes(" ")) ? names : [part.trim()];
    })
    .filter((name) => !NO_AUTHOR.test(name));
}

function dayOf(written: string | undefined): string | undefined {
  const date = new Date(`${written} UTC`);
  return Number.isNaN(date.getTime()) ? undefined : date.toISOString().slice(0, 10);
}

/** From "D:20240517…" or "2024-05-17T…". */
function dateOf(field: string): string | undefined {
  const parts = /^(?:D:)?((?:19|20)\d\d)(?:-?(0[1-9]|1[0-2])(?:-?(0[1-9]|[12]\d|3[01]))?)?/.exec(field);
  return parts?.slice(1).filter(Boolean).join("-");
}
