import type { PageContent } from "../content/read-page.js";
import { runsOf } from "../lists.js";
import { findAlignedTables } from "../tables/aligned.js";
import { findRuledTables } from "../tables/ruled.js";
import type { Table } from "../tables/table.js";
import { isLine, type Piece, splitColumns } from "./columns.js";
import { linesOf, phrasesOf } from "./lines.js";
import { type Paragraph, paragraphsOf } from "./paragraphs.js";
import { turnedLines } from "./turned.js";

export type PageBlock = Paragraph | Table;

export interface LaidOutPage {
  number: number;
  blocks: PageBlock[];
}

export const isParagraph = (block: PageBlock): block is Paragraph => "kind" in block;

/** No gutter is narrower than this many ems. */
const GUTTER = 0.8;

/** A page's paragraphs and tables, in reading order. */
export function layOutPage(page: PageContent): PageBlock[] {
  const { tables, taken } = findRuledTables(page);
  const phrases = linesOf(page.words.filter((word) => !taken.has(word))).flatMap((line) => phrasesOf(line, GUTTER));
  const blocks = splitColumns([...phrases, ...tables]).flatMap((column) => blocksOf(column, page));
  const turned = turnedLines(page.turnedWords.filter((word) => !taken.has(word)));
  const asides = runsOf(turned, (line, previous) => Math.abs(line.left - previous.left) < 2 * line.size);
  return [...blocks, ...asides.map((lines): Paragraph => ({ kind: "aside", lines, runsOn: false }))];
}

function blocksOf(column: Piece[], page: PageContent): PageBlock[] {
  const pieces = stretchesOf(column).flatMap((stretch) => {
    const words = stretch.filter(isLine).flatMap((phrase) => phrase.words);
    return words.length > 0 ? findAlignedTables(linesOf(words), page) : stretch;
  });
  return stretchesOf(pieces).flatMap((stretch): PageBlock[] =>
    stretch.every(isLine) ? paragraphsOf(stretch) : (stretch as Table[]),
  );
}

/** Each table alone, and the lines between tables together. */
function stretchesOf(pieces: Piece[]): Piece[][] {
  return runsOf(pieces, (piece, previous) => isLine(piece) && isLine(previous));
}
