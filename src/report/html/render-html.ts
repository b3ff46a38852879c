import { escapeUTF8 } from "entities";
import type { Result } from "../../state/result.js";
import { renderMarkdown } from "../markdown.js";

export function renderHtml(result: Result): string {
  return `<!doctype html><meta charset="utf-8"><pre>${escapeUTF8(renderMarkdown(result))}</pre>`;
}
