import { lineCleaner } from "./draft/clean-line.js";
import { withMarksInsideSentences } from "./draft/reasoning-mark.js";
import { readClaimedBody, type Span } from "./tree/claimed-body.js";
import { prune } from "./tree/prune.js";
import { writeNodes, writeParagraph } from "./tree/write-markdown.js";

interface Edit {
  /** Of a sentence, or of a table row without its outer bars. */
  span: Span;
  /** A writer's new text for it; empty to remove it. */
  markdown: string;
}

const BAR = /(?<!\\)\|/g;

/** Puts new wording, cleaned like any draft, in the place of claims. A row that would lose its shape stays as it is. */
export function reviseClaims<E extends Edit>(
  body: string,
  edits: E[],
  citable: number[],
): { body: string; applied: E[] } {
  const readLine = lineCleaner({ sourceIds: citable, quotes: [], definitions: {} }, { citations: new Set(), links: 0 });
  const clean = (text: string): string =>
    writeParagraph(readLine(withMarksInsideSentences(text.replace(/\s+/g, " ").trim())));

  function cleaned({ span, markdown }: Edit): string | undefined {
    const isRow = /\| ?$/.test(body.slice(Math.max(0, span.start - 2), span.start));
    if (!isRow || !markdown.trim()) return clean(markdown);
    const cells = markdown
      .trim()
      .replace(/^\||(?<!\\)\|$/g, "")
      .split(BAR);
    if (cells.length !== body.slice(span.start, span.end).split(BAR).length) return undefined;
    return cells.map((cell) => clean(cell).replace(BAR, "\\|")).join(" | ");
  }

  const applied: E[] = [];
  let revised = body;
  for (const edit of edits.toSorted((a, b) => b.span.start - a.span.start)) {
    const markdown = cleaned(edit);
    if (markdown === undefined) continue;
    revised = revised.slice(0, edit.span.start) + markdown + revised.slice(edit.span.end);
    applied.unshift({ ...edit, markdown });
  }
  return { body: writeNodes(prune(readClaimedBody(revised, []))), applied };
}
