import { endingOf } from "../report/file-name.js";
import type { Format } from "../report/formats.js";

const MEDIA_TYPES: Record<Format, string> = {
  md: "text/markdown",
  html: "text/html",
  json: "application/json",
  docx: "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
  pdf: "application/pdf",
  bib: "application/x-bibtex",
  ris: "application/x-research-info-systems",
  csl: "application/vnd.citationstyles.csl+json",
};

/** How OpenAPI describes a download that comes in these formats. */
export function fileContent(formats: readonly Format[]): Record<string, { schema: { type: "string" } }> {
  return Object.fromEntries(formats.map((format) => [MEDIA_TYPES[format], { schema: { type: "string" } }]));
}

/** A header is ASCII. `ownStem` is the name in its own script, which clients that know `filename*` prefer. */
export function fileResponse(body: string | Uint8Array, stem: string, format: Format, ownStem?: string): Response {
  const names = [`filename="${stem.replace(/[^\w.-]/g, "_")}${endingOf(format)}"`];
  if (ownStem) names.push(`filename*=UTF-8''${encodeURIComponent(ownStem + endingOf(format))}`);
  const headers = {
    "Content-Type": MEDIA_TYPES[format] + (typeof body === "string" ? "; charset=utf-8" : ""),
    "Content-Disposition": [format === "html" ? "inline" : "attachment", ...names].join("; "),
    "X-Robots-Tag": "noindex",
  };
  return new Response(typeof body === "string" ? body : new Uint8Array(body), { headers });
}
