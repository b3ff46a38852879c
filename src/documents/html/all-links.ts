import { type Element, isTag, isText } from "domhandler";
import type { Link } from "../../state/document.js";
import { addressesOf } from "./addresses.js";
import { parsePage } from "./parse.js";
import { setOf } from "./tags.js";

export interface PageLink extends Link {
  kind: "internal" | "external" | "resources";
}

const LINKING = setOf("a area");
const LOADING = setOf("img script link iframe frame embed source track video audio");
/** These tell of the page or its hosts, and load nothing. */
const TELLING = /\b(?:canonical|preconnect|dns-prefetch)\b/i;

/** Every address in a page, once each and in order: its menus and footers too, and what it loads. */
export function allLinks(html: string, url: string): PageLink[] {
  const parsed = parsePage(html);
  const { resolve, isAnchor, isOffSite } = addressesOf(parsed, url);
  const found = new Map<string, PageLink>();

  function note(element: Element): void {
    const { href, src, alt, rel = "" } = element.attribs;
    const isLink = LINKING.has(element.name);
    if (isLink ? isAnchor(href) : !LOADING.has(element.name) || TELLING.test(rel)) return;
    const target = resolve(element.attribs["data-src"] ?? src ?? href);
    if (!target) return;
    const isExternal = isOffSite(target) || target.startsWith("mailto:");
    const kind = isLink ? (isExternal ? "external" : "internal") : "resources";
    const text = isLink ? wordsIn(element).replace(/\s+/g, " ").trim() : alt || rel || element.name;
    if (!found.get(`${kind} ${target}`)?.text) found.set(`${kind} ${target}`, { url: target, text, kind });
  }

  function visit(element: Element): void {
    note(element);
    for (const child of element.children) if (isTag(child)) visit(child);
  }

  visit(parsed.root);
  return [...found.values()];
}

function wordsIn({ attribs, children }: Element): string {
  return (
    attribs.alt ?? children.map((child) => (isText(child) ? child.data : isTag(child) ? wordsIn(child) : "")).join("")
  );
}
