import { SourceboundError } from "../../common/errors.js";
import { shapesOf } from "../charts/shapes.js";
import { fill } from "../labels.js";
import type { Report } from "../parts/compose.js";
import { type Block, type Printed, textOf } from "../print/blocks.js";
import { linesOf } from "../tree/nodes.js";
import { wordsOf } from "../tree/runs.js";
import { Fonts, GAP } from "./fonts.js";
import { scriptOf } from "./scripts.js";

export interface FontChoice {
  fonts: Fonts;
  /** Where some text has no font: what the document says of that, and what its maker is told. */
  shortfall?: { notice: string; warning: string };
}

/** With more of its own letters missing than this, a report is not worth printing. */
const MAX_MISSING_SHARE = 0.05;
const MAX_NAMED = 5;

/** Fonts for all that the document says. A name or a quotation may lack one; the report's own words may not. */
export async function chooseFonts(report: Report, { blocks, notes }: Printed, runId: string): Promise<FontChoice> {
  const { language, labels } = report;
  const text = [...blocks.map(textIn), ...notes.map(textOf)].join(" ");
  const fonts = await Fonts.covering(text + labels.noFont, language);
  const missing = fonts.missingIn(text);
  if (missing.length === 0) return { fonts };

  const nameOf = (cluster: string): string =>
    scriptOf(cluster, language) ?? `U+${cluster.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  const names = [...new Set([...new Set(missing)].map(nameOf))];
  const scripts = names.slice(0, MAX_NAMED).join(", ") + (names.length > MAX_NAMED ? ", …" : "");
  const packages = /Chinese|Japanese|Korean/.test(scripts) ? "fonts-noto-cjk" : "fonts-noto-core";
  const wayOut = `Install one (on Debian or Ubuntu: apt install ${packages}), or choose DOCX or HTML.`;

  const findings = linesOf([...report.answer, ...report.findings.flatMap(({ nodes }) => nodes)]).map(wordsOf);
  const letters = [report.title, labels.references, ...findings].join("").replace(/\P{L}/gu, "");
  if (fonts.missingIn(letters).length > letters.length * MAX_MISSING_SHARE) {
    const kept = `The report is kept: sourcebound show ${runId} --out FILE`;
    throw new SourceboundError(
      "usage",
      `No PDF was made, since this machine has no font for ${scripts}. ${wayOut} ${kept}`,
    );
  }
  const hasRemedy = missing.some((cluster) => /\p{L}/u.test(cluster));
  const warning = `The PDF shows some text as ${GAP}, since it has no font for ${scripts}. ${hasRemedy ? wayOut : "DOCX and HTML show it."}`;
  return { fonts, shortfall: { notice: fill(labels.noFont, { gap: GAP, scripts }), warning } };
}

function textIn(block: Block): string {
  if (block.kind === "paragraph") return textOf(block.spans);
  if (block.kind === "table") return [block.header, ...block.rows].flat().map(textOf).join(" ");
  const labels = shapesOf(block.chart).shapes.flatMap((shape) => (shape.kind === "text" ? shape.text : []));
  return [block.chart.title, block.chart.caveat, ...labels].join(" ");
}
