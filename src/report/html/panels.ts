// The parts of the page that are drawn from data rather than from prose.
import { tokensOf } from "../../state/budget.js";
import { confidenceLevel } from "../../state/confidence-level.js";
import type { Result, Source, Spend, Usage } from "../../state/result.js";
import type { Labels } from "../labels.js";
import { safeUrl } from "../links.js";
import { type Remark, spendingSteps } from "../parts/about.js";
import type { Report } from "../parts/compose.js";
import { dollars, verdictCounts } from "../parts/phrases.js";
import { gradeOf, provenanceOf, qualityOf, titleOf } from "../parts/references.js";
import { html, type Markup, meter, outwardLink } from "./markup.js";
import { drawText } from "./prose.js";

const MAX_UNFOLDED = 5;

/** The run at a glance, with a tick for each claim in the colour of its verdict. */
export function drawSummary({ claims, labels, references, sources }: Report, { confidence, usage }: Result): Markup {
  const supported = claims.filter(({ verdict }) => verdict === "supported").length;
  const ticks = claims.map(({ verdict }) => html`<i class="${verdict}"></i>`);
  const strip = html`<span class="ticks" role="img" aria-label="${verdictCounts(claims, labels)}">${ticks}</span>`;
  const figure = (name: string, value: Markup): Markup => html`<div><dt>${name}</dt><dd>${value}</dd></div>`;
  return html`<dl class="summary">${[
    figure(labels.supportedClaims, html`${supported}<small> / ${claims.length}</small>${strip}`),
    figure(labels.sources, html`${references.citedCount}<small> / ${sources.size}</small>`),
    figure(labels.confidence, html`${labels[confidenceLevel(confidence)]}`),
    figure(labels.cost, html`${dollars(usage.usd, labels)}`),
  ]}</dl>`;
}

export function drawReferences({ references: { cited, retracted, uncited }, labels }: Report): Markup {
  const link = (source: Source): Markup => outwardLink(safeUrl(source.url), drawText(titleOf(source)));
  const entry = (source: Source, details?: Markup): Markup =>
    html`<li id="source-${source.id}"><span class="number">${source.id}</span><div>${link(source)}${details}</div></li>\n`;
  const inFull = (source: Source): Markup =>
    entry(
      source,
      html`<p class="meta">${provenanceOf(source, labels)}</p>
<p class="meta">${meter(source.quality, gradeOf(source.quality))}${qualityOf(source, labels)}</p>
<p class="meta address">${safeUrl(source.url)}</p>`,
    );
  const group = (kind: string, title: string, entries: Markup[]): Markup | false =>
    entries.length > 0 && html`${title && html`<h3>${title}</h3>`}<ul class="sources ${kind}">${entries}</ul>`;
  const briefly = uncited.map((source) => entry(source));
  return html`${[
    group("cited", "", cited.map(inFull)),
    group("retracted", labels.retractedWork, retracted.map(inFull)),
    group("uncited", labels.alsoRead, briefly),
  ]}`;
}

export function drawAbout({ about, labels }: Report, usage: Usage): Markup {
  const rows = about.map((remark) => {
    const value = remark.topic === "cost" ? [remark.text, drawSpending(usage, labels)] : drawRemark(remark);
    return html`<dt>${labels[remark.topic]}</dt><dd>${value}</dd>\n`;
  });
  return html`<dl class="facts">${rows}</dl>`;
}

function drawRemark({ text, details = [] }: Remark): Markup {
  if (details.length === 0) return drawText(text);
  const items = html`<ul>${details.map((detail) => html`<li>${drawText(detail)}</li>`)}</ul>`;
  return details.length > MAX_UNFOLDED ? html`<details><summary>${text}</summary>${items}</details>` : items;
}

function drawSpending(usage: Usage, labels: Labels): Markup | false {
  const weigh = (spend: Spend): number => (usage.usd ? (spend.usd ?? 0) : tokensOf(spend));
  const steps = spendingSteps(usage);
  const most = Math.max(...steps.map(([, spend]) => weigh(spend))) || 1;
  const rows = steps.map(([node, spend]) => {
    const tokens = tokensOf(spend) > 0 && `${tokensOf(spend).toLocaleString("en")} ${labels.tokens}`;
    const cells = [meter(weigh(spend) / most, "spend"), dollars(spend.usd, labels), tokens];
    return html`<tr><th scope="row">${node}</th>${cells.map((cell) => html`<td>${cell}</td>`)}</tr>`;
  });
  return rows.length > 0 && html`<table class="spending">${rows}</table>`;
}
