import type { Result } from "../state/result.js";
import { escapeMarkdown } from "./escape.js";

export function renderMarkdown({ manuscript, sources }: Result): string {
  if (!manuscript) return "";
  const references = sources.map(({ id, title, url }) => `- [${id}] ${escapeMarkdown(title)} <${url}>`);
  return `# ${escapeMarkdown(manuscript.title)}\n\n${manuscript.body}\n\n## References\n\n${references.join("\n")}\n`;
}
