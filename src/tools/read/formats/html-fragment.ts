import type { Document } from "../../../state/document.js";
import { addressesOf } from "../html/addresses.js";
import { visibleBoxes } from "../html/boxes.js";
import { toMarkdown } from "../html/markdown.js";
import { parsePage } from "../html/parse.js";
import { simplify } from "../html/simplify.js";

/** HTML that is all content, with no menus to tell it from, as Markdown. */
export function readFragment(html: string, url?: string): Pick<Document, "markdown" | "links"> {
  const { root, declarations } = parsePage(html);
  const { html: simple, links } = simplify(visibleBoxes(root), addressesOf(url, declarations));
  return { markdown: toMarkdown(simple), links };
}
