import type { Document } from "../../../state/document.js";
import { addressesOf } from "./addresses.js";
import { textOf } from "./boxes.js";
import { mainContent } from "./main-content.js";
import { toMarkdown } from "./markdown.js";
import { describePage } from "./metadata.js";
import { findObstacle } from "./obstacle.js";
import { kindOf } from "./page-kind.js";
import { parsePage } from "./parse.js";
import { simplify } from "./simplify.js";
import { visiblePage } from "./visible.js";

/** A web page's main content as Markdown, with its links and metadata. */
export function readHtml(html: string, url?: string): Document {
  const parsed = parsePage(html);
  const addresses = addressesOf(url, parsed.declarations);
  const page = visiblePage(parsed);
  const description = describePage(parsed, page, addresses);
  const pageText = textOf(page);

  const content = mainContent(page, kindOf(description, url), url);
  const obstacle = findObstacle({ parsed, description, pageText, content });
  const { html: simplified, links, images } = simplify(content, addresses);

  const { title, metadata } = description;
  const markdown = toMarkdown(simplified);
  return { title, markdown, links, images, metadata, format: "html", ...(obstacle && { obstacle }), warnings: [] };
}
