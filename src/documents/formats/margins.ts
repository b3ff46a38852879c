import { plainText } from "../../text/inline.js";
import { statusInLines } from "../status.js";
import { escapeLine, joinBlocks } from "./escape.js";
import { readFragment } from "./html-fragment.js";

const PAGE_NUMBER = /^(?:page|seite|página|of|von|de|sur|[^\p{L}])*$/iu;

/** What the page headers and footers say, each line once. They may hold a unit, or the word "Draft". */
export function readMargins(htmls: string[]): { markdown: string; status?: string } {
  const all = htmls.flatMap((html) => readFragment(html).markdown.split("\n").map(plainText));
  const lines = [...new Set(all)].filter((line) => !PAGE_NUMBER.test(line.slice(0, 200)));
  return {
    markdown: joinBlocks(lines.map((line) => escapeLine(`Page header or footer: ${line}`))),
    status: statusInLines(lines),
  };
}
