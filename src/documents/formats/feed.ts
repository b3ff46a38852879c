import type { Link } from "../../state/document.js";
import { escapeText, linkTarget } from "./escape.js";
import { readFragment } from "./html-fragment.js";
import { type Content, isoDate } from "./reader.js";
import { asHtml } from "./xml-html.js";
import { elementsOf, find, findAll, textOf, type XmlElement } from "./xml-tree.js";

/** An RSS or Atom feed, an entry to a section. */
export function readFeed(root: XmlElement, url: string | undefined): Content {
  const title = field(find(root, "channel") ?? root, "title");
  const blocks = title ? [`# ${escapeText(title)}`] : [];
  const links: Link[] = [];
  for (const entry of findAll(root, "item", "entry")) {
    const text = field(entry, "title") || "Untitled";
    const address = addressOf(entry, url);
    const body = readFragment(field(entry, "encoded", "content", "description", "summary"), address ?? url);
    const date = isoDate(field(entry, "pubDate", "published", "date", "updated"));
    const heading = address ? `[${escapeText(text)}](${address})` : escapeText(text);
    blocks.push(`## ${heading}`, date ?? "", body.markdown.replace(/^#{1,2} /gm, "### "));
    if (address) links.push({ url: address, text });
    for (const link of body.links) links.push(link);
  }
  return { title, markdown: blocks.filter(Boolean).join("\n\n"), links, format: "feed" };
}

/** The first of the named fields that has any text. */
function field(parent: XmlElement, ...names: string[]): string {
  const texts = names.flatMap((name) => elementsOf(parent, name)).map((element) => contentOf(element).trim());
  return texts.find(Boolean) ?? "";
}

/** Atom may hold its HTML as elements rather than as text. */
function contentOf(element: XmlElement): string {
  const isMarkup = element.attributes.type === "xhtml" && element.name !== "title";
  return isMarkup ? element.children.map(asHtml).join("") : textOf(element);
}

function addressOf(entry: XmlElement, base: string | undefined): string | undefined {
  const link = elementsOf(entry, "link").find(({ attributes }) => (attributes.rel ?? "alternate") === "alternate");
  const written = link?.attributes.href ?? textOf(link).trim();
  const url = written ? URL.parse(written, URL.parse(base ?? "")?.href) : null;
  return url && /^https?:$/.test(url.protocol) ? linkTarget(url) : undefined;
}
