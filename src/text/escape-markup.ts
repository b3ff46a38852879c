const MARKUP = /[\\`*[\]]|<(?=[a-z/!?]|$)|&(?=#?\w{1,32};)|~(?=~)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/giu;

/** Markdown that shows just this text within a line. It leaves snake_case alone. */
export function escapeMarkup(text: string): string {
  return text.replace(MARKUP, "\\$&");
}
