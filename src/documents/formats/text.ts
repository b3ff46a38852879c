import type { Content, Input } from "./reader.js";

export function read({ text }: Input): Content {
  return { markdown: plainMarkdown(text) };
}

/** Plain text is near enough to Markdown, except that it has no comments to hide the rest of it in. */
export function plainMarkdown(text: string): string {
  return text.replaceAll("<!--", "\\<!--").replaceAll("\f", "\n");
}
