import type { Document } from "../../state/document.js";
import { addressesOf } from "./addresses.js";
import { type ContentNode, textOf } from "./content-nodes.js";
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
  const addresses = addressesOf(parsed, url);
  const page = visiblePage(parsed);
  const description = describePage(parsed, page, addresses);
  const pageText = textOf(page);

  const content = mainContent(page, kindOf(description, url), addresses);
  const obstacle = findObstacle({ parsed, description, pageText, content });
  const { title, metadata, items } = description;
  const articleBody = items.find((item) => item.articleBody)?.articleBody;
  if (obstacle === "needs-javascript" && articleBody) {
    const markdown = toMarkdown(simplify(paragraphsOf(articleBody), addresses).html);
    const warnings = ["The page needs JavaScript, so its text was taken from its JSON-LD."];
    return { title, markdown, links: [], images: [], metadata, format: "html", warnings };
  }

  const { html: simplified, links, images } = simplify(content, addresses);
  const markdown = toMarkdown(simplified);
  return { title, markdown, links, images, metadata, format: "html", ...(obstacle && { obstacle }), warnings: [] };
}

/** An `articleBody` should be plain text, but as often is HTML. */
function paragraphsOf(articleBody: string): ContentNode {
  return visiblePage(parsePage(articleBody.replaceAll("\n", "<p>")));
}
