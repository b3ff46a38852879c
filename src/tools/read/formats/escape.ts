const MARKUP = /[\\`*[\]]|<(?=[!/a-z])|&(?=#?\w{1,10};)|~(?=~)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/giu;

/** Any text as one line of Markdown that shows just that text. */
export function escapeText(text: string): string {
  return oneLine(text).replace(MARKUP, "\\$&");
}

/** The same, for text that opens a line and so could be taken for a heading, a quotation or a table. */
export function escapeLine(text: string): string {
  return escapeText(text).replace(/^(?:#(?=#* )|[>|])/, "\\$&");
}

/** An address as the target of a Markdown link, which a parenthesis would end. */
export function linkTarget({ href }: URL): string {
  return href.replaceAll("(", "%28").replaceAll(")", "%29");
}

export function oneLine(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}
