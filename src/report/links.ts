import type { Evidence } from "../state/result.js";

const WORDS_AT_EACH_END = 5;

/** An address that is safe to link to and to show, or undefined. */
export function safeUrl(address: string): string | undefined {
  const url = URL.parse(address);
  if (!url || !/^(?:https?|file):$/.test(url.protocol)) return undefined;
  url.username = "";
  url.password = "";
  return url.href;
}

/** The site, or a local file's name. */
export function placeOf(address: string): string {
  const url = URL.parse(address);
  if (url?.protocol !== "file:") return url?.host.replace(/^www\./, "") ?? "";
  const name = url.pathname.slice(url.pathname.lastIndexOf("/") + 1);
  try {
    return decodeURIComponent(name);
  } catch {
    return name;
  }
}

export function pageUrl(address: string, page: number | undefined): string | undefined {
  const url = safeUrl(address);
  return url && page ? `${url.split("#")[0]}#page=${page}` : url;
}

/** Opens the source at the passage: on its page, or by a text fragment. */
export function passageUrl(address: string, passage: Evidence | undefined): string | undefined {
  const url = pageUrl(address, passage?.page);
  if (!url || !passage || passage.page || passage.fromImage) return url;
  const fragment = textFragment(passage.quote);
  return fragment ? `${url.split("#")[0]}#:~:text=${fragment}` : url;
}

function textFragment(quote: string): string {
  // A browser matches within one cell or paragraph, and only at the boundaries of words.
  const pieces = quote
    .slice(0, 2000)
    .replace(/`|\p{Cs}/gu, "")
    .split(/ \| |\n|…/);
  const text = pieces.reduce((longest, piece) => (piece.length > longest.length ? piece : longest)).trim();
  const words = [...new Intl.Segmenter("en", { granularity: "word" }).segment(text)].filter((part) => part.isWordLike);
  const ends =
    words.length > WORDS_AT_EACH_END * 2
      ? [text.slice(0, words[WORDS_AT_EACH_END]?.index), text.slice(words.at(-WORDS_AT_EACH_END)?.index)]
      : [text];
  return ends.map((end) => encodeURIComponent(end.trim()).replaceAll("-", "%2D")).join(",");
}
