// The parts of the page that are drawn from data rather than from prose.
import { confidenceLevel } from "../../state/confidence-level.js";
import type { Result, Source } from "../../state/result.js";
import { safeUrl } from "../links.js";
import type { Remark } from "../parts/about.js";
import type { Report } from "../parts/compose.js";
import { dollars, verdictCounts } from "../parts/phrases.js";
import { gradeOf, provenanceOf, titleOf, unusualQualityOf, usualQualityOf } from "../parts/references.js";
import { html, type Markup, meter, outwardLink } from "./markup.js";
import { drawText } from "./prose.js";

const MAX_UNFOLDED = 5;

/** The run at a glance, with a tick for each claim in the colour of its verdict. */
export function drawSummary(
  { about, claims, labels, references, sources }: Report,
  { confidence, usage }: Result,
): Markup {
  const supported = claims.filter(({ verdict }) => verdict === "supported").length;
  const ticks = claims.map(({ verdict }) => html`<i class="${verdict}"></i>`);
  const strip = html`<span class="ticks" role="img" aria-label="${verdictCounts(claims, labels)}">${ticks}</span>`;
  const figure = (name: string, value: Markup): Markup => html`<div><dt>${name}</dt><dd>${value}</dd></div>`;
  return html`<dl class="summary">${[
    figure(labels.supportedClaims, html`${supported}<small> / ${claims.length}</small>${strip}`),
    figure(labels.sources, html`${references.citedCount}<small> / ${sources.size}</small>`),
    figure(labels.confidence, html`${labels[confidenceLevel(confidence)]}`),
    about.some(({ topic }) => topic === "cost") && figure(labels.cost, html`${dollars(usage.usd, labels)}`),
  ]}</dl>`;
}

export function drawReferences({ references, labels }: Report): Markup {
  const inFull = (source: Source): Markup => {
    const quality = unusualQualityOf(source, references, labels);
    return drawSource(
      source,
      html`<p class="meta">${provenanceOf(source, labels)}</p>
${quality && html`<p class="meta">${meter(source.quality, gradeOf(source.quality))}${quality}</p>`}
<p class="meta address">${safeUrl(source.url)}</p>`,
    );
  };
  const group = (kind: string, title: string, entries: Markup[]): Markup | false =>
    entries.length > 0 && html`${title && html`<h3>${title}</h3>`}<ul class="sources ${kind}">${entries}</ul>`;
  const usual = usualQualityOf(references, labels);
  return html`${[
    usual && html`<p class="meta usual">${usual}</p>`,
    group("cited", "", references.cited.map(inFull)),
    group("retracted", labels.retractedWork, references.retracted.map(inFull)),
  ]}`;
}

function drawSource(source: Source, details?: Markup): Markup {
  const link = outwardLink(safeUrl(source.url), drawText(titleOf(source)));
  return html`<li id="source-${source.id}"><span class="number">${source.id}</span><div>${link}${details}</div></li>\n`;
}

/** One line for each remark. Lists are folded away, but for warnings, to which a notice at the top may point. */
export function drawAbout({ about, labels, references }: Report): Markup {
  const listOf = ({ topic, details = [] }: Remark): Markup | false =>
    topic === "alsoRead"
      ? html`<ul class="sources uncited">${references.uncited.map((source) => drawSource(source))}</ul>`
      : details.length > 0 && html`<ul>${details.map((detail) => html`<li>${drawText(detail)}</li>`)}</ul>`;
  const rows = about.map((remark) => {
    const list = listOf(remark);
    const isOpen = remark.topic === "warnings" && (remark.details?.length ?? 0) <= MAX_UNFOLDED;
    const value = list && !isOpen ? html`<details><summary>${remark.text}</summary>${list}</details>` : list;
    return html`<dt>${labels[remark.topic]}</dt><dd>${value || drawText(remark.text)}</dd>\n`;
  });
  return html`<dl class="facts">${rows}</dl>`;
}
