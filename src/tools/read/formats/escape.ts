const MARKUP = /[\\`*[\]]|<(?=[!/a-z])|&(?=#?\w{1,10};)|~(?=~)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/giu;

/** Any text as one line of Markdown that shows just that text. */
export function escapeText(text: string): string {
  return text.replace(/\s+/g, " ").trim().replace(MARKUP, "\\$&");
}

/** The same, for text that opens a line and so could be taken for a heading, a quotation or a table. */
export function escapeLine(text: string): string {
  return escapeText(text).replace(/^(?:#(?=#* )|[>|])/, "\\$&");
}
