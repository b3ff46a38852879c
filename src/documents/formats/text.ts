import type { Content, Input } from "./reader.js";

/** Plain text is near enough to Markdown, except that it has no comments to hide the rest of it in. */
export function read({ text }: Input): Content {
  return { markdown: text.replaceAll("<!--", "\\<!--").replaceAll("\f", "\n") };
}
