import { type Chart, describeChart, SERIES_COLOURS } from "../charts/chart.js";
import { type Shape, shapesOf } from "../charts/shapes.js";
import { COLOURS } from "../print/blocks.js";
import { baselineOf, type Layout, LEADING } from "./layout.js";
import { type Box, PAGE, TEXT_WIDTH } from "./page.js";

const POINTS_PER_PIXEL = 0.68;
const SIZE = 8.3;
const ANCHORS = { start: 0, middle: 0.5, end: 1 };

/** A chart with its title and caveat, as one figure. */
export function chartBox(chart: Chart, layout: Layout): Box {
  const { canvas, typesetter, root } = layout;
  const drawing = shapesOf(chart);
  const title = typesetter.lines([{ text: chart.title, bold: true }], SIZE, TEXT_WIDTH);
  const caveat = chart.caveat ? typesetter.lines([{ text: chart.caveat, tone: "soft" }], SIZE, TEXT_WIDTH) : [];
  const headHeight = (title.length + caveat.length) * SIZE * LEADING + 2;
  const alt = [describeChart(chart), chart.caveat].filter(Boolean).join(" ");
  return {
    height: headHeight + drawing.height * POINTS_PER_PIXEL + 4,
    gapBefore: 13,
    draw: (top) =>
      canvas.mark({ type: "Figure", parent: root, alt }, () => {
        for (const [i, { pieces, width }] of [...title, ...caveat].entries())
          canvas.glyphs(pieces, canvas.leftOf(0, width), baselineOf(top + i * SIZE * LEADING, SIZE), COLOURS.ink);
        for (const shape of drawing.shapes) drawShape(shape, top + headHeight, layout);
      }),
  };
}

function drawShape(shape: Shape, top: number, { canvas, typesetter }: Layout): void {
  const { doc } = canvas;
  const xOf = (share: number): number => PAGE.margin + share * TEXT_WIDTH;
  const yOf = (pixels: number): number => top + pixels * POINTS_PER_PIXEL;
  const [x, y] = [xOf(shape.x), yOf(shape.y)];
  if (shape.kind === "text") {
    for (const { pieces, width } of typesetter.lines([{ text: shape.text }], SIZE))
      canvas.glyphs(pieces, x - width * ANCHORS[shape.anchor], y, shape.isSoft ? COLOURS.soft : COLOURS.ink);
    return;
  }
  const colour = `#${SERIES_COLOURS[shape.series ?? -1] ?? COLOURS.rule}`;
  if (shape.kind === "bar") doc.rect(x, y, shape.width * TEXT_WIDTH, shape.height * POINTS_PER_PIXEL).fill(colour);
  else if (shape.kind === "dot") doc.circle(x, y, 2.4).fill(colour);
  else {
    doc.lineWidth(shape.series === undefined ? 0.5 : 1.4);
    doc.moveTo(x, y).lineTo(xOf(shape.toX), yOf(shape.toY)).stroke(colour);
  }
}
