import { COLOURS, type Span, type TableBlock } from "../print/blocks.js";
import { columnWidths } from "../print/column-widths.js";
import type { Tag } from "./canvas.js";
import { baselineOf, type Layout, LEADING } from "./layout.js";
import { type Box, TEXT_WIDTH } from "./page.js";

const PADDING = { across: 8, down: 3.5 };
/** A taller row is cut into boxes of so many lines, so that it can go on over the page. */
const MAX_LINES = 20;
const SIZES = [8.3, 7.3, 6.3];

/** A box for each row. The header is drawn again on each new page. */
export function tableBoxes(table: TableBlock, { canvas, typesetter, root }: Layout): Box[] {
  const header = table.header.map((cell) => cell.map((span) => ({ ...span, bold: true })));
  const size = SIZES[Math.floor(Math.max(0, header.length - 4) / 3)] ?? Math.min(...SIZES);
  const padding = Math.min(PADDING.across, TEXT_WIDTH / header.length / 4);
  const widths = columnWidths({ ...table, header }, TEXT_WIDTH, (cell) => {
    const { min, max } = typesetter.measure(cell, size);
    return { min: min + padding, max: max + padding };
  });
  const starts = widths.map((_, i) => widths.slice(0, i).reduce((sum, width) => sum + width, 0));
  const parent: Tag = { type: "Table", parent: root };

  const rowBoxes = (cells: Span[][], type: "TH" | "TD"): Box[] => {
    const row: Tag = { type: "TR", parent };
    const columns = cells.map((cell, i) => ({
      lines: typesetter.lines(cell, size, (widths[i] ?? 0) - padding),
      x: starts[i] ?? 0,
      tag: { type, parent: row },
    }));
    const count = Math.max(...columns.map(({ lines }) => lines.length));
    return Array.from({ length: Math.ceil(count / MAX_LINES) }, (_, part) => {
      const [from, to] = [part * MAX_LINES, Math.min(count, (part + 1) * MAX_LINES)];
      const above = from === 0 ? PADDING.down : 0;
      const height = above + (to - from) * size * LEADING + (to === count ? PADDING.down : 0);
      const draw = (top: number): void => {
        for (const { lines, x, tag } of columns) {
          // An empty cell needs content too, or the cells after it would move up a column.
          if (!lines[from]?.pieces.length) canvas.mark(tag, () => {});
          for (const [i, line] of lines.slice(from, to).entries())
            canvas.line(line, { x, baseline: baselineOf(top + above + i * size * LEADING, size), tag });
        }
        const [thickness, colour] = type === "TH" ? [1, COLOURS.ink] : [0.5, COLOURS.rule];
        if (to === count) canvas.rectangle(0, top + height - thickness, TEXT_WIDTH, thickness, colour);
      };
      return { height, draw, keepWithNext: type === "TH" };
    });
  };

  const head = rowBoxes(header, "TH").map((box, i) => ({ ...box, gapBefore: i === 0 ? 8 : 0 }));
  const reopen = (): Box[] => (head.length === 1 ? rowBoxes(header, "TH") : []);
  const body = table.rows.flatMap((row) => rowBoxes(row, "TD")).map((box) => ({ ...box, reopen }));
  return [...head, ...body];
}
