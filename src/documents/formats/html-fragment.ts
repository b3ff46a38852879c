import type { Document } from "../../state/document.js";
import { readBlocks } from "../../text/blocks.js";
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

/** The heading that a text opens with, if it does. */
export function openingHeading(markdown: string): string | undefined {
  const [first] = readBlocks(markdown.slice(0, 1000));
  return first?.level ? first.text : undefined;
}
