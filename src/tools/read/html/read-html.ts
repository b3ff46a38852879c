import { load } from "cheerio/slim";
import TurndownService from "turndown";
import type { Document } from "../../../state/document.js";
import { removeInvisible } from "../../../text/invisible.js";

/** A web page's main content as Markdown, with its links and metadata. */
export function readHtml(html: string, url?: string): Document {
  const $ = load(removeInvisible(html));
  const title = $("title").first().text().trim() || $("h1").first().text().trim();
  $("head, title, script, style, nav, footer, aside, [hidden]").remove();
  const links = $("a[href]")
    .toArray()
    .flatMap((anchor) => {
      const target = URL.parse(anchor.attribs.href ?? "", url)?.href;
      if (target) anchor.attribs.href = target;
      return target ? [{ url: target, text: $(anchor).text().trim() }] : [];
    });
  const markdown = new TurndownService({ headingStyle: "atx", codeBlockStyle: "fenced" }).turndown($.html());
  return { title, markdown, links, images: [], metadata: {}, format: "html", warnings: [] };
}
