import { SourceboundError } from "../common/errors.js";
import type { Result } from "../state/result.js";
import { exportBibliography } from "./bibliography/bibliography.js";
import { renderMarkdown } from "./markdown.js";
import { withoutAmounts } from "./parts/about.js";
import { composeReport, type Report, type ReportOptions } from "./parts/compose.js";

export const FORMATS = ["md", "html", "json", "docx", "pdf", "bib", "ris", "csl"] as const;
export type Format = (typeof FORMATS)[number];

/** The first ending that fits decides, so `.csl.json` stands before `.json`. */
const ENDINGS: [ending: RegExp, format: Format][] = [
  [/\.csl(?:\.json)?$/i, "csl"],
  [/\.json$/i, "json"],
  [/\.html?$/i, "html"],
  [/\.docx$/i, "docx"],
  [/\.pdf$/i, "pdf"],
  [/\.bib(?:tex)?$/i, "bib"],
  [/\.ris$/i, "ris"],
  [/\.(?:md|markdown|txt)$|(?:^|[\\/])[^.\\/]+$/i, "md"],
];

/** The format that a file's name asks for. A name with no ending gets Markdown. */
export function formatOf(path: string): Format {
  const format = ENDINGS.find(([ending]) => ending.test(path))?.[1];
  if (format) return format;
  const endings = ".md, .html, .json, .docx, .pdf, .bib, .ris or .csl.json";
  throw new SourceboundError("usage", `No format is known for ${path}. End the name in ${endings}.`);
}

export interface ExportOptions extends ReportOptions {
  /** Told of whatever the file lacks, such as text for which there is no font. */
  onWarning?(message: string): void;
}

/** A run in one format. DOCX and PDF are made to be handed on, so they leave out the cost unless it is asked for. */
export async function exportRun(
  result: Result,
  format: Format,
  { cost = format !== "docx" && format !== "pdf", onWarning }: ExportOptions = {},
): Promise<string | Uint8Array> {
  switch (format) {
    case "md":
      return renderMarkdown(result, { cost });
    case "html": {
      const { renderHtml } = await import("./html/render-html.js");
      return renderHtml(result, { cost });
    }
    case "json":
      return `${JSON.stringify(cost ? result : withoutCost(result), null, 2)}\n`;
    case "docx": {
      const { renderDocx } = await import("./docx/render-docx.js");
      return renderDocx(reportOf(result, { cost }));
    }
    case "pdf": {
      const { renderPdf } = await import("./pdf/render-pdf.js");
      return renderPdf(reportOf(result, { cost }), { runId: result.runId, onWarning });
    }
    default:
      return exportBibliography(result.sources, format);
  }
}

function reportOf(result: Result, options: ReportOptions): Report {
  if (result.manuscript) return composeReport(result, result.manuscript, options);
  throw new SourceboundError("not-found", "This run has no report. Its JSON gives the reasons.");
}

function withoutCost(result: Result): Omit<Result, "usage"> {
  const { usage: _usage, ...rest } = result;
  return { ...rest, report: renderMarkdown(result, { cost: false }), warnings: withoutAmounts(result.warnings) };
}
