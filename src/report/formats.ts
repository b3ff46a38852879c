import type { Result } from "../state/result.js";
import { renderHtml } from "./html/render-html.js";
import { renderMarkdown } from "./markdown.js";

export type Format = "md" | "html" | "json";

export function formatOf(path: string): Format {
  if (path.endsWith(".json")) return "json";
  return path.endsWith(".html") ? "html" : "md";
}

export async function exportRun(result: Result, format: Format): Promise<string | Uint8Array> {
  if (format === "json") return JSON.stringify(result, null, 2);
  return format === "html" ? renderHtml(result) : renderMarkdown(result);
}
