import { safeUrl } from "../links.js";
import { type Definitions, openTokens } from "../tree/read-markdown.js";
import { piecesOf, withBareAddresses, withoutClosingPunctuation } from "./pieces.js";

const DOI = /\b10\.\d{4,9}\/[^\s"<>]+/;
const ARXIV = /\barXiv:\s?(\d{4}\.\d{4,5})/i;
const MAX_PER_ENTRY = 3;

/** The page that a link cites, or undefined for a link within the report or to nothing that can be read. */
export function citedUrl(href: string, base: string | undefined): string | undefined {
  const url = href.startsWith("#") ? undefined : safeUrl(URL.parse(href, base)?.href ?? "");
  // A report from the web has no business naming the reader's own files.
  if (url?.startsWith("file:") && base && !base.startsWith("file:")) return undefined;
  return url?.replace(/#(?:page=\d+$|[^#]*?:~:.*)/, "");
}

/** The addresses in an entry of a list of references. A DOI or arXiv number serves when it has no link. */
export function urlsInEntry(entry: string, definitions: Definitions, base: string | undefined): string[] {
  const pieces = piecesOf(openTokens(entry, definitions)).flatMap(withBareAddresses);
  const urls = pieces.flatMap(({ href }) => (href && citedUrl(href, base)) || []);
  const elsewhere = urls.filter((url) => URL.parse(url)?.host !== URL.parse(base ?? "")?.host);
  if (urls.length > 0) return [...new Set(elsewhere.length > 0 ? elsewhere : urls)].slice(0, MAX_PER_ENTRY);

  const doi = DOI.exec(entry)?.[0];
  if (doi) return [`https://doi.org/${withoutClosingPunctuation(doi)}`];
  const arxivId = ARXIV.exec(entry)?.[1];
  return arxivId ? [`https://arxiv.org/abs/${arxivId}`] : [];
}
