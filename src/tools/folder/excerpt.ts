import { PASSAGE_CHARACTERS, type PassageParts } from "../../retrieval/read-passages.js";

/** A run gets only the matching passages of a longer text. Each step that held it whole would need gigabytes. */
export const MAX_WHOLE_CHARACTERS = 2_000_000;

/** A passage as Markdown that can stand alone: under its headings, its lead-in and its table's header. */
export function excerptOf({ passage, blocks }: PassageParts, markdown: string): string {
  const [first] = blocks;
  const source = markdown.slice(first?.start, blocks.at(-1)?.end);
  const headings = passage.headings.map((heading, i) => `${"#".repeat(i + 1)} ${heading}`);
  const header = first?.columns ? `| ${first.columns} |\n|${" --- |".repeat(first.columns.split(" | ").length)}\n` : "";
  // A block that was cut into several passages has only the source of the whole.
  const body = source.length > 8 * PASSAGE_CHARACTERS ? passage.text : header + source;
  return [...headings, passage.leadIn, body].filter(Boolean).join("\n\n");
}
