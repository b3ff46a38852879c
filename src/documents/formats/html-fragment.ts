import type { Document } from "../../state/document.js";
import { addressesOf } from "../html/addresses.js";
import { toMarkdown } from "../html/markdown.js";
import { parsePage } from "../html/parse.js";
import { simplify } from "../html/simplify.js";
import { visiblePage } from "../html/visible.js";

/** HTML that is all content, with no menus to tell it from, as Markdown. */
export function readFragment(html: string, url?: string): Pick<Document, "markdown" | "links"> {
  const parsed = parsePage(html);
  const { html: simple, links } = simplify(visiblePage(parsed), addressesOf(parsed, url));
  return { markdown: toMarkdown(simple), links };
}
