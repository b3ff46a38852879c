import { isParagraph, type LaidOutPage, type PageBlock } from "./layout/lay-out-page.js";
import { isBold, type Line, UNSPACED_LETTER } from "./layout/lines.js";
import { endsSentence, type Paragraph } from "./layout/paragraphs.js";

/** Footnotes, a table and its caption may stand between the halves of a paragraph. */
const MAX_BLOCKS_BETWEEN = 6;
const MAX_MOVED_LINES = 6;
const FIRST_SENTENCE = /^.*?(?:[.!?]["”’)]?(?:\[\d+\])*(?= \p{Lu})|[。！？])/u;

/**
 * Mends paragraphs that the end of a column or page has cut. Across pages only the broken sentence moves,
 * so that it can be quoted whole and every sentence stands on the page where it starts.
 */
export function mendRunOns(pages: LaidOutPage[], headings: ReadonlyMap<Paragraph, number>): void {
  let open: { paragraph: Paragraph; page: number; blocksSince: number } | undefined;

  /** Whether anything is left of the block. */
  function mend(block: PageBlock, page: number): boolean {
    if (open && (++open.blocksSince > MAX_BLOCKS_BETWEEN || page > open.page + 1)) open = undefined;
    if (!isParagraph(block) || block.kind === "aside") return true;
    const [last, first] = [open?.paragraph.lines.at(-1), block.lines[0] as Line];
    if (last && first.size < 0.95 * last.size) return true;

    const isProse = block.kind !== "code" && !headings.has(block);
    const isNewPage = open?.page !== page;
    if (open && last && isProse && block.kind === "text" && continues(last, first, isNewPage)) {
      for (const line of isNewPage ? takeFirstSentence(block) : block.lines.splice(0)) open.paragraph.lines.push(line);
      if (block.lines.length === 0) {
        open = block.runsOn && !isNewPage ? { ...open, blocksSince: 0 } : undefined;
        return false;
      }
    }
    open = block.runsOn && isProse ? { paragraph: block, page, blocksSince: 0 } : undefined;
    return true;
  }

  for (const page of pages) page.blocks = page.blocks.filter((block) => mend(block, page.number));
}

function continues(last: Line, first: Line, isNewPage: boolean): boolean {
  const isSameType = Math.abs(first.size - last.size) < 0.05 * last.size && isBold(first) === isBold(last);
  const readsOn =
    /^\p{Ll}/u.test(first.text) ||
    /(?: \p{Ll}+|[,-])$/u.test(last.text.slice(-30)) ||
    UNSPACED_LETTER.test(last.text.slice(-1));
  return isSameType && readsOn && (isNewPage || first.top < last.top);
}

function takeFirstSentence({ lines }: Paragraph): Line[] {
  for (const [index, line] of lines.slice(0, MAX_MOVED_LINES).entries()) {
    const sentence = FIRST_SENTENCE.exec(line.text)?.[0];
    const rest = line.text.slice(sentence?.length).trim();
    if (sentence && rest)
      return [...lines.splice(0, index + 1, { ...line, text: rest }).slice(0, -1), { ...line, text: sentence }];
    if (endsSentence(line)) return lines.splice(0, index + 1);
  }
  return [];
}
