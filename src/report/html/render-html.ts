import { createHash } from "node:crypto";
import type { Result } from "../../state/result.js";
import { ENGLISH_LABELS, isRightToLeft } from "../labels.js";
import { skippedLine, withoutAmounts } from "../parts/about.js";
import {
  composeReport,
  GENERATOR,
  partsOf,
  type Report,
  type ReportOptions,
  type ReportPart,
} from "../parts/compose.js";
import { openingOf } from "../parts/phrases.js";
import { MARK_SIGNS } from "../tree/write-markdown.js";
import { html, type Markup } from "./markup.js";
import { drawAbout, drawReferences, drawSummary } from "./panels.js";
import { drawNodes, drawText } from "./prose.js";
import { STYLE } from "./style.js";

/** A longer brief is folded, or it would push the answer off the screen. */
const QUESTION_LENGTH = { unfolded: 300, opening: 140 };

/** The report as one page that needs nothing else: no script, font or image, and a policy that allows none. */
export function renderHtml(result: Result, options: ReportOptions = {}): string {
  if (!result.manuscript) return page(result.question, "en", drawFailure(result, options));
  const report = composeReport(result, result.manuscript, options);
  const parts = partsOf(report);
  const asked = report.question !== report.title && drawQuestion(report);
  const notices = report.notices.map(
    (text) => html`<p class="notice" role="alert">${MARK_SIGNS.doubtful} ${drawText(text)}</p>`,
  );

  const body = html`<header><h1>${drawText(report.title)}</h1>${asked}${notices}${drawSummary(report, result)}</header>
<div class="findings answer">${drawNodes(report.answer, report)}</div>
${report.legend && html`<p class="meta legend">${report.legend}</p>`}
${report.hasContents && drawContents(parts, report)}
${parts.map((part, i) => html`<section id="part-${i + 1}" class="${part.role}"><h2>${drawText(part.title)}</h2>\n${drawPart(part, report)}</section>\n`)}
<footer>${report.colophon}</footer>`;
  return page(report.title, report.language, body);
}

function drawQuestion({ question }: Report): Markup {
  if (question.length <= QUESTION_LENGTH.unfolded) return html`<p class="question">${drawText(question)}</p>`;
  const lines = question.split("\n").flatMap((line) => (line.trim() ? html`<p dir="auto">${drawText(line)}</p>` : []));
  const opening = drawText(openingOf(question, QUESTION_LENGTH.opening));
  return html`<details class="question"><summary>${opening}</summary>${lines}</details>`;
}

function drawPart({ role, nodes }: ReportPart, report: Report): Markup {
  if (role === "references") return drawReferences(report);
  return role === "about" ? drawAbout(report) : drawNodes(nodes, report);
}

function drawContents(parts: ReportPart[], { labels }: Report): Markup {
  const items = parts.map(
    ({ role, title }, i) => html`<li class="to-${role}"><a href="#part-${i + 1}">${drawText(title)}</a></li>`,
  );
  return html`<nav aria-label="${labels.contents}"><div><p>${labels.contents}</p><ol>${items}</ol></div></nav>`;
}

function drawFailure({ question, stopReason, warnings, skipped }: Result, { cost = true }: ReportOptions): Markup {
  const why = stopReason === "cancelled" ? ENGLISH_LABELS.stopCancelled : ENGLISH_LABELS.stopNoEvidence;
  const reasons = [...(cost ? warnings : withoutAmounts(warnings)), ...skipped.map(skippedLine)].map(
    (reason) => html`<li>${drawText(reason)}</li>`,
  );
  return html`<header><h1>${question}</h1><p class="notice">This run has no report: ${why}.</p></header><ul>${reasons}</ul>`;
}

function page(title: string, language: string, body: Markup): string {
  const styleHash = createHash("sha256").update(STYLE).digest("base64");
  const policy = `default-src 'none'; style-src 'sha256-${styleHash}'; base-uri 'none'; form-action 'none'`;
  return html`<!doctype html>
<html lang="${language}" dir="${isRightToLeft(language) ? "rtl" : "ltr"}">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${{ html: policy }}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="referrer" content="no-referrer">
<meta name="generator" content="${GENERATOR}">
<title>${title}</title>
<style>${{ html: STYLE }}</style>
</head>
<body><main>
${body}
</main></body>
</html>
`.html;
}
