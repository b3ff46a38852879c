import { isBold, type Line, UNSPACED_LETTER } from "./layout/lines.js";
import { type Paragraph, SENTENCE_END } from "./layout/paragraphs.js";
import { isParagraph, type LaidOutPage } from "./write-markdown.js";

/** Footnotes, a table and its caption may stand between the halves of a paragraph. */
const MAX_BLOCKS_BETWEEN = 6;
const MAX_MOVED_LINES = 6;
const FIRST_SENTENCE = /^.*?(?:[.!?]["”’)]?(?= \p{Lu})|[。！？])/u;

/**
 * Mends paragraphs that the end of a column or page has cut. Across pages only the broken sentence moves,
 * so that it can be quoted whole and every sentence stands on the page where it starts.
 */
export function mendRunOns(pages: LaidOutPage[]): void {
  let open: { paragraph: Paragraph; page: number; blocksSince: number } | undefined;
  for (const page of pages) {
    page.blocks = page.blocks.filter((block) => {
      if (open && (++open.blocksSince > MAX_BLOCKS_BETWEEN || page.number > open.page + 1)) open = undefined;
      if (!isParagraph(block) || block.kind === "aside") return true;
      const [last, first] = [open?.paragraph.lines.at(-1), block.lines[0] as Line];
      if (open && last && first.size < 0.95 * last.size) return true;

      const isNewPage = open?.page !== page.number;
      if (open && last && block.kind === "text" && continues(last, first, isNewPage)) {
        const moved = isNewPage ? takeFirstSentence(block) : block.lines.splice(0);
        for (const line of moved) open.paragraph.lines.push(line);
        if (block.lines.length === 0) {
          open = block.runsOn && !isNewPage ? { ...open, blocksSince: 0 } : undefined;
          return false;
        }
      }
      open =
        block.runsOn && block.kind !== "code" ? { paragraph: block, page: page.number, blocksSince: 0 } : undefined;
      return true;
    });
  }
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
    if (SENTENCE_END.test(line.text.slice(-8))) return lines.splice(0, index + 1);
  }
  return [];
}
