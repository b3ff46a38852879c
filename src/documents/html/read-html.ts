import type { Document } from "../../state/document.js";
import { addressesOf } from "./addresses.js";
import { commentsAndRest } from "./boilerplate.js";
import { type ContentNode, textOf } from "./content-nodes.js";
import { loneFrame, nextPage } from "./continuation.js";
import { mainContent } from "./main-content.js";
import { toMarkdown } from "./markdown.js";
import { describePage } from "./metadata.js";
import { findObstacle } from "./obstacle.js";
import { kindOf } from "./page-kind.js";
import { parsePage } from "./parse.js";
import { simplify } from "./simplify.js";
import { unveiledPage, visiblePage } from "./visible.js";

/** A web page's main content as Markdown, with its links and metadata. */
export function readHtml(html: string, url?: string): Document {
  const parsed = parsePage(html);
  const addresses = addressesOf(parsed, url);
  const { page, hidesMost } = unveiledPage(parsed);
  const description = describePage(parsed, page, addresses);
  const pageText = textOf(page);

  const sizes = commentsAndRest(page);
  const kind = kindOf(description, url, sizes);
  const content = mainContent(page, kind, addresses);
  const frame = loneFrame(parsed, content, addresses);
  const found =
    findObstacle({ parsed, description, pageText, content }) ??
    (hidesMost && content.prose === 0 ? "needs-javascript" : undefined);
  const obstacle = frame && found === "needs-javascript" ? undefined : found;
  const continuesAt = obstacle ? undefined : (frame ?? nextPage(parsed, content, addresses, url));
  const { title, items } = description;
  const metadata = { ...description.metadata, ...(continuesAt && { continuesAt }) };
  const articleBody = items.find((item) => item.articleBody)?.articleBody;
  if (obstacle === "needs-javascript" && articleBody) {
    const markdown = toMarkdown(simplify(paragraphsOf(articleBody), addresses).html);
    const warnings = ["The page needs JavaScript, so its text was taken from its JSON-LD."];
    return { title, markdown, links: [], images: [], metadata, format: "html", warnings };
  }

  const { html: simplified, links, images } = simplify(content, addresses);
  const markdown = toMarkdown(simplified);
  const warnings = [
    hidesMost && "Most of the page's text is hidden until its scripts run, and was left out. Try --render.",
    kind !== "thread" && sizes.comments > content.prose && "Left out of the text: readers' comments.",
    frame && !/^https?:/.test(url ?? "") && `The page's content is in a frame. Read ${frame} instead.`,
  ].filter((warning) => typeof warning === "string");
  return { title, markdown, links, images, metadata, format: "html", ...(obstacle && { obstacle }), warnings };
}

/** An `articleBody` should be plain text, but as often is HTML. */
function paragraphsOf(articleBody: string): ContentNode {
  return visiblePage(parsePage(articleBody.replaceAll("\n", "<p>")));
}
