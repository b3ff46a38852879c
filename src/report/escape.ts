import { plain } from "./tree/runs.js";
import { writeParagraph } from "./tree/write-markdown.js";

/**
 * Plain text as one line of Markdown that reads the same. Backtick code stays code; nothing else can become
 * markup, a link or one of our citations.
 */
export function escapeMarkdown(plainText: string): string {
  return writeParagraph(plain(plainText));
}
