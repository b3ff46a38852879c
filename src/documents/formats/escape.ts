import { escapeMarkup } from "../../text/escape-markup.js";
import { oneLine } from "../../text/format.js";

/** Any text as one line of Markdown that shows just that text. */
export function escapeText(text: string): string {
  return escapeMarkup(oneLine(text));
}

/** The same, for text that opens a line and so could be taken for a heading, a quotation or a table. */
export function escapeLine(text: string): string {
  return escapeText(text).replace(/^(?:#(?=#* )|[>|])/, "\\$&");
}

/** An address as the target of a Markdown link, which a parenthesis would end. */
export function linkTarget({ href }: URL): string {
  return href.replaceAll("(", "%28").replaceAll(")", "%29");
}

/** Code within a fence that no line of it can close. */
export function codeBlock(code: string, language = ""): string {
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  // Some readers of our Markdown look for page markers line by line, without regard to fences.
  const safe = code.replace(/<!--(?= page \d+ -->)/g, "<!-- ");
  return `${fence}${/^[\w+#-]{1,30}$/.test(language) ? language : ""}\n${safe}\n${fence}`;
}

export function heading(level: number, text: string): string {
  return `${"#".repeat(Math.min(Math.max(1, level), 6))} ${escapeText(text)}`;
}

export function joinBlocks(blocks: (string | undefined)[]): string {
  return blocks.filter(Boolean).join("\n\n");
}
