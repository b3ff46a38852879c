import { createIndex } from "../../../retrieval/bm25.js";
import type { Link } from "../../../state/document.js";
import { shorten } from "../../../text/format.js";
import { terms } from "../../../text/terms.js";

const MAX_LINKS = 8;

/** The other pages that a page links to, likeliest first: how each is shown to a model, and its address. */
export function offerLinks(links: Link[], ownUrl: string, queries: string[]): Map<string, string> {
  const pageOf = (url: string): string => url.split("#")[0] ?? url;
  const labelled = links.slice(0, 2000).map((link) => ({ label: labelOf(link), page: pageOf(link.url) }));
  const ranked = createIndex(labelled, ({ label }) => label).search(queries.join(" "));

  const offered = new Map<string, string>();
  const met = new Set([pageOf(ownUrl)]);
  for (const { label, page } of [...ranked.map(({ item }) => item), ...labelled]) {
    if (offered.size >= MAX_LINKS) break;
    if (!label || offered.has(label) || met.has(page)) continue;
    met.add(page);
    offered.set(label, page);
  }
  return offered;
}

/** "Section 9.2" or "here" says nothing of its target, so the address's last part is added where it says more. */
function labelOf({ text, url }: Link): string {
  const slug = /\/([\w-]{3,60})(?:\.\w+)?\/?(?:[?#]|$)/.exec(url.replace(/^\w+:\/\//, ""))?.[1] ?? "";
  const said = new Set(terms(text));
  const saysMore = terms(slug).some((term) => !said.has(term));
  return shorten(saysMore ? `${shorten(text, 80)} (${slug})` : text, 150);
}
