import { SourceboundError } from "../common/errors.js";
import type { Result } from "../state/result.js";
import { exportBibliography } from "./bibliography/bibliography.js";
import { renderHtml } from "./html/render-html.js";
import { renderMarkdown } from "./markdown.js";
import { composeReport } from "./parts/compose.js";

export const FORMATS = ["md", "html", "json", "docx", "bib", "ris", "csl"] as const;
export type Format = (typeof FORMATS)[number];

/** The first ending that fits decides, so `.csl.json` stands before `.json`. */
const ENDINGS: [ending: RegExp, format: Format][] = [
  [/\.csl(?:\.json)?$/i, "csl"],
  [/\.json$/i, "json"],
  [/\.html?$/i, "html"],
  [/\.docx$/i, "docx"],
  [/\.bib(?:tex)?$/i, "bib"],
  [/\.ris$/i, "ris"],
  [/\.(?:md|markdown|txt)$|(?:^|[\\/])[^.\\/]+$/i, "md"],
];

/** The format that a file's name asks for. A name with no ending gets Markdown. */
export function formatOf(path: string): Format {
  const format = ENDINGS.find(([ending]) => ending.test(path))?.[1];
  if (format) return format;
  const endings = ".md, .html, .json, .docx, .bib, .ris or .csl.json";
  throw new SourceboundError("usage", `No format is known for ${path}. End the name in ${endings}.`);
}

export async function exportRun(result: Result, format: Format): Promise<string | Uint8Array> {
  switch (format) {
    case "md":
      return renderMarkdown(result);
    case "html":
      return renderHtml(result);
    case "json":
      return `${JSON.stringify(result, null, 2)}\n`;
    case "docx": {
      if (!result.manuscript)
        throw new SourceboundError("not-found", "This run has no report. Its JSON gives the reasons.");
      const { renderDocx } = await import("./docx.js");
      return renderDocx(composeReport(result, result.manuscript));
    }
    default:
      return exportBibliography(result.sources, format);
  }
}
