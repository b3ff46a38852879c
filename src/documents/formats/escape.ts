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
