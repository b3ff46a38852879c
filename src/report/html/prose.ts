import { shorten } from "../../text/format.js";
import { findCharts } from "../charts/find-charts.js";
import { passageUrl, placeOf } from "../links.js";
import type { Report } from "../parts/compose.js";
import { MAX_PASSAGES, methodOf, qualifiersOf, SEPARATOR } from "../parts/phrases.js";
import { qualityOf, titleOf } from "../parts/references.js";
import { type CitationRun, type Inline, type MarkRun, type Node, stretches, type TextRun } from "../tree/nodes.js";
import { plain, tidy } from "../tree/runs.js";
import { MARK_SIGNS } from "../tree/write-markdown.js";
import { drawChart } from "./chart.js";
import { html, type Markup, outwardLink } from "./markup.js";

export function drawNodes(nodes: Node[], report: Report): Markup {
  return html`${nodes.map((node) => [drawNode(node, report), "\n"])}`;
}

/** Plain text, with its backtick code as code. */
export function drawText(text: string): Markup {
  return html`${plain(text).map(drawWords)}`;
}

function drawNode(node: Node, report: Report): Markup {
  const line = (runs: Inline[]): Markup => drawLine(runs, report);
  switch (node.kind) {
    case "heading":
      return node.level > 3 ? html`<h4>${line(node.text)}</h4>` : html`<h3>${line(node.text)}</h3>`;
    case "paragraph":
      return html`<p dir="auto">${line(node.text)}</p>`;
    case "code":
      return html`<pre><code>${node.code}</code></pre>`;
    case "quote":
      return html`<blockquote>${drawNodes(node.children, report)}</blockquote>`;
    case "list": {
      const items = node.items.map((item) => html`<li>${drawNodes(item, report)}</li>`);
      return node.start === undefined ? html`<ul>${items}</ul>` : html`<ol start="${node.start}">${items}</ol>`;
    }
    case "table": {
      const header = node.header.map((cell) => html`<th scope="col">${line(cell)}</th>`);
      const rows = node.rows.map((row) => html`<tr>${row.map((cell) => html`<td>${line(cell)}</td>`)}</tr>`);
      const charts = findCharts(node, report).map(drawChart);
      return html`<div class="table"><table><thead><tr>${header}</tr></thead><tbody>${rows}</tbody></table></div>${charts}`;
    }
  }
}

function drawLine(runs: Inline[], report: Report): Markup {
  const line = tidy(runs).map((run, i, all) => {
    // A citation should not be carried to the next line without the word that it follows.
    return run.kind === "text" && all[i + 1]?.kind === "citation"
      ? { ...run, text: `${run.text.trimEnd()}\u2060` }
      : run;
  });
  const drawn = stretches(line, (run) => run.claim).map((stretch) => {
    const position = stretch[0].claim ?? -1;
    const claim = report.claims[position];
    const content = stretch.map((run) => {
      if (run.kind === "citation") return drawCitation(run, report);
      return run.kind === "mark" ? drawMark(run, report) : drawWords(run);
    });
    return claim ? html`<span class="claim ${claim.verdict}" data-claim="${position + 1}">${content}</span>` : content;
  });
  return html`${drawn}`;
}

function drawWords({ kind, text, bold, italic }: TextRun): Markup {
  const words = kind === "code" ? html`<code>${text}</code>` : html`${text}`;
  const slanted = italic ? html`<em>${words}</em>` : words;
  return bold ? html`<strong>${slanted}</strong>` : slanted;
}

function drawMark({ tone, text, claim: position }: MarkRun, { claims, labels }: Report): Markup {
  const claim = claims[position ?? -1];
  if (tone === "reasoning")
    return html`\u00a0<span class="mark reasoning" role="img" aria-label="${text}" title="${text}">${MARK_SIGNS[tone]}</span>`;
  const sign = html`<span aria-hidden="true">${MARK_SIGNS[tone]}</span>\u00a0${text}`;
  const why = tone === "agreed" ? undefined : claim?.reason;
  if (!claim || !why) return html` <span class="mark ${tone}">${sign}</span>`;
  const card = html`<span class="card" role="note"><span class="why">${drawText(why)}</span><span class="meta">${methodOf(claim, labels)}</span></span>`;
  return html` <span class="tip" tabindex="0"><span class="mark ${tone}">${sign}</span>${card}</span>`;
}

/** The number, and a card that the style sheet shows on hover, tap or focus. */
function drawCitation(run: CitationRun, { sources, claims, labels }: Report): Markup {
  const source = sources.get(run.id);
  if (!source) return html``;
  const passages = (run.passages ?? []).slice(0, MAX_PASSAGES);
  const qualifiers = qualifiersOf(run, source, labels);
  const claim = claims[passages.at(-1)?.claim ?? run.claim ?? -1];
  const url = passageUrl(source.url, passages[0]);
  const quotes = passages.map(
    ({ quote }) => html`<span class="passage" dir="auto">${drawText(shorten(quote, 900))}</span>`,
  );
  const verdict = claim && [labels[claim.verdict], methodOf(claim, labels)].filter(Boolean).join(SEPARATOR);

  const card = [
    html`<span class="title">${drawText(titleOf(source))}</span>`,
    html`<span class="meta">${[placeOf(source.url), ...qualifiers, qualityOf(source, labels)].filter(Boolean).join(SEPARATOR)}</span>`,
    quotes.length > 0 ? quotes : html`<span class="why">${labels.noPassage}</span>`,
    html`<span class="foot"><span class="verdict ${claim?.verdict}">${verdict}</span>${url && outwardLink(url, `${labels.openSource} ↗`)}</span>`,
  ];
  const number = html`<span class="number">${[run.id, ...qualifiers].join(", ")}</span>`;
  return html`<span class="tip cite" tabindex="0">${number}<span class="card" role="note">${card}</span></span>`;
}
