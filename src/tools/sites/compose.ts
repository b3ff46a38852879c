// Building a document from what an API says.

import { escapeLine, escapeText } from "../../documents/formats/escape.js";
import { readInBackground } from "../../documents/read-in-background.js";
import type { Document, Metadata } from "../../state/document.js";
import { oneLine } from "../../text/format.js";
import { removeInvisible } from "../../text/invisible.js";
import type { SiteAccess, SiteDocument } from "./site-reader.js";

/** Markdown, or nothing. */
export type DocumentPart = string | false | null | undefined;

interface Composition {
  url: string;
  /** What relative links are relative to, where that is not `url`. */
  base?: string;
  title: string;
  parts: DocumentPart[];
  metadata: Metadata;
  warnings?: string[];
}

export async function compose(composition: Composition, { signal }: SiteAccess): Promise<SiteDocument> {
  const { url, base = url, parts, metadata, warnings = [] } = composition;
  const title = oneLine(composition.title);
  const markdown = removeInvisible([`# ${escapeText(title)}`, ...parts.filter(Boolean)].join("\n\n"));
  const read = await readInBackground(Buffer.from(markdown), { url: base, contentType: "text/markdown", signal });
  return { url, document: { ...read, title, metadata, warnings } };
}

/** A document that was read elsewhere, under the title and details that the API knows better. */
export function described(document: Document, title: string, metadata: Metadata): Document {
  const known = Object.entries(metadata).filter(([, value]) => value !== undefined);
  const merged = { ...document.metadata, ...Object.fromEntries(known) };
  return { ...document, title: oneLine(title) || document.title, metadata: merged };
}

/** Plain text as a paragraph. */
export function paragraph(text: DocumentPart): DocumentPart {
  return text && escapeLine(text);
}

/** A list of the details that have a value. */
export function details(values: Record<string, DocumentPart | number>): string {
  const given = Object.entries(values).filter(([, value]) => value || value === 0);
  return given.map(([label, value]) => `- ${label}: ${escapeText(String(value))}`).join("\n");
}

/** One message of a thread. The comments in which issue templates hide their instructions are left out. */
export function post(author: string, time: string, markdown: string): string {
  const [start = "", ...rest] = markdown.replace(/\r\n?/g, "\n").split(/^ {0,3}<!--/m);
  const shown = rest.map((text) => (text.includes("-->") ? text.slice(text.indexOf("-->") + 3) : text));
  return `## ${escapeText(author)}, ${time.slice(0, 10)}\n\n${[start, ...shown].join("").trim()}`;
}

export function codeBlock(code: string, language = ""): string {
  const longest = (code.match(/`{3,}/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${code}\n${fence}`;
}
