import { type Chart, describeChart } from "../charts/chart.js";
import { type Shape, shapesOf } from "../charts/shapes.js";
import { html, type Markup } from "./markup.js";

/** Places are attributes and colours are classes, because the page's policy allows no inline style. */
export function drawChart(chart: Chart): Markup {
  const { height, shapes } = shapesOf(chart);
  const drawing = html`<svg width="100%" height="${height}" role="img" aria-label="${describeChart(chart)}">${shapes.map(drawShape)}</svg>`;
  const caveat = chart.caveat && html`<p class="meta">${chart.caveat}</p>`;
  return html`<figure class="chart"><figcaption>${chart.title}</figcaption>${drawing}${caveat}</figure>`;
}

function drawShape(shape: Shape): Markup {
  const [x, y] = [percent(shape.x), shape.y.toFixed(1)];
  switch (shape.kind) {
    case "bar":
      return html`<rect class="series-${shape.series}" x="${x}" y="${y}" width="${percent(shape.width)}" height="${shape.height}" rx="2"/>`;
    case "dot":
      return html`<circle class="series-${shape.series}" cx="${x}" cy="${y}" r="3.5"/>`;
    case "line": {
      const kind = shape.series === undefined ? "grid" : `series-${shape.series}`;
      return html`<line class="${kind}" x1="${x}" y1="${y}" x2="${percent(shape.toX)}" y2="${shape.toY.toFixed(1)}"/>`;
    }
    case "text":
      return html`<text${shape.isSoft && html` class="soft"`} x="${x}" y="${y}" text-anchor="${shape.anchor}">${shape.text}</text>`;
  }
}

function percent(share: number): string {
  return `${(share * 100).toFixed(2)}%`;
}
