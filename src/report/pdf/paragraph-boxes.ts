import { COLOURS, type ParagraphBlock, type ParagraphStyle, textOf } from "../print/blocks.js";
import type { Tag } from "./canvas.js";
import { baselineOf, type Layout, LEADING } from "./layout.js";
import { type Box, TEXT_WIDTH } from "./page.js";

interface Look {
  size: number;
  before: number;
  /** The gap after a paragraph of the same style, where that is less. */
  within?: number;
  tag?: string;
  bold?: boolean;
  colour?: string;
  /** A line down its side. */
  bar?: string;
  fill?: string;
  indent?: number;
}

const LOOKS: Record<ParagraphStyle, Look> = {
  title: { size: 19, before: 0, tag: "H1", bold: true },
  heading1: { size: 13, before: 17, tag: "H2", bold: true },
  heading2: { size: 11, before: 12, tag: "H3", bold: true },
  heading3: { size: 9.5, before: 11, tag: "H4", bold: true },
  body: { size: 9.8, before: 6 },
  quote: { size: 9.3, before: 5, tag: "BlockQuote", bar: COLOURS.rule },
  code: { size: 9, before: 7, within: 0, tag: "Code", fill: COLOURS.sunk, indent: 6 },
  question: { size: 9.3, before: 9, within: 0, colour: COLOURS.soft, bar: COLOURS.rule, indent: 10 },
  notice: {
    size: 9,
    before: 8,
    bold: true,
    colour: COLOURS.warn,
    bar: COLOURS.warn,
    fill: COLOURS.warnWash,
    indent: 10,
  },
  contents: { size: 9, before: 2, within: 0, tag: "TOCI" },
  small: { size: 8.3, before: 7, within: 2 },
  colophon: { size: 8.3, before: 2, colour: COLOURS.soft },
  divider: { size: 9.8, before: 12, colour: COLOURS.soft },
  reference: { size: 8.3, before: 6, within: 3.5, indent: 26 },
  note: { size: 7.6, before: 6, within: 3, tag: "Note", indent: 22 },
};
const INDENT = 16;
const DEEPEST_INDENT = 8;
const RULE_ROOM = 12;
const PAGE_NUMBER_ROOM = 24;

/** A box for each line. `parent` is the list, contents or code that the paragraph belongs to, if any. */
export function paragraphBoxes(
  block: ParagraphBlock,
  { parent, previous }: { parent: Tag; previous?: ParagraphBlock },
  layout: Layout,
): Box[] {
  const { canvas, typesetter } = layout;
  const { style, depth = 0, item, anchor } = block;
  const { size, before, within, bold, colour, bar, fill, indent = 0, tag: type = "P" } = LOOKS[style];
  const x = Math.min(depth, DEEPEST_INDENT) * INDENT + indent;
  const width = TEXT_WIDTH - x - (style === "contents" ? PAGE_NUMBER_ROOM : fill ? indent : 0);
  const lines = typesetter.lines(bold ? block.spans.map((span) => ({ ...span, bold })) : block.spans, size, width);
  const label = item ? (item.list.start === undefined ? "•" : `${item.list.start + item.index}.`) : block.label;
  const holder: Tag = { type: item ? "LI" : type, parent };
  const tag: Tag = item ? { type: "LBody", parent: holder } : holder;
  const isIntroduction = style === "small" && previous?.style === "heading1" && lines.length === 1;
  const leadsOn = /^H\d/.test(type) || style === "divider" || isIntroduction;
  const height = size * LEADING;

  const drawOpening = (top: number): void => {
    const baseline = baselineOf(top, size);
    const [marker] = label ? typesetter.lines([{ text: label }], size) : [];
    if (marker)
      canvas.line(marker, {
        x: item ? x - marker.width - 5 : 0,
        baseline,
        colour: COLOURS.soft,
        tag: { type: "Lbl", parent: holder },
      });
    const page = style === "contents" && layout.pageOf.get(block.spans[0]?.href?.slice(1) ?? "");
    const [number] = page ? typesetter.lines([{ text: String(page) }], size) : [];
    if (number) canvas.line(number, { x: TEXT_WIDTH - number.width, baseline, colour: COLOURS.soft });
    if (style === "heading1") canvas.doc.outline.addItem(textOf(block.spans));
  };

  return lines.map((line, i) => {
    const isLast = i === lines.length - 1;
    const hasRule = style === "colophon" && isLast;
    const gap = previous?.style === style ? (item && previous.item ? Math.min(3, within ?? 3) : within) : undefined;
    return {
      height: height + (hasRule ? RULE_ROOM : 0),
      gapBefore: i === 0 ? (gap ?? before) : 0,
      // No page ends on a heading, or parts a paragraph's first or last line from the rest.
      keepWithNext: leadsOn || (!isLast && (i === 0 || i === lines.length - 2)),
      anchor: i === 0 ? anchor : undefined,
      reopen: () => (i > 0 ? [continuation(layout)] : []),
      draw(top) {
        const edge = x - (indent || 9);
        // A fill reaches a little beyond the text, but not back over the line above.
        const above = fill && i === 0 && gap !== 0 ? 2 : 0;
        const reach = above + height + (fill ? 2 : 0);
        if (fill) canvas.rectangle(edge, top - above, TEXT_WIDTH - edge, reach, fill);
        if (bar) canvas.rectangle(edge, top - above, 2, reach, bar);
        if (hasRule) canvas.rectangle(0, top + height + RULE_ROOM / 2, TEXT_WIDTH, 0.6, COLOURS.rule);
        if (i === 0) drawOpening(top);
        const start = style === "divider" ? (TEXT_WIDTH - line.width) / 2 : x;
        canvas.line(line, { x: start, baseline: baselineOf(top, size), colour, tag });
      },
    };
  });
}

/** Tells our own reader, which sees one page at a time, that the page opens within a paragraph. */
function continuation({ canvas }: Layout): Box {
  return { height: 0, draw: () => void canvas.doc.markContent("Continued").endMarkedContent() };
}
