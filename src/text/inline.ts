import { decodeHTMLStrict } from "entities";

const TARGET = String.raw`\((?:\\.|[^()\\\n]|\([^()\n]{0,200}\)){0,2000}\)`;
const LABEL = String.raw`\[((?:\\.|[^\[\]\\]|\[[^\[\]]{0,200}\]){0,500})\]`;
const IMAGE = new RegExp(`!${LABEL}${TARGET}`, "g");
const LINK = new RegExp(String.raw`(?<!\\)${LABEL}(?:${TARGET}|\[(?!\d+\])[^\[\]\n]{0,80}\])`, "g");
const CODE_OR_ESCAPE = /\\([!-/:-@[-`{-~])|(?<!`)(`{1,3})(?!`)(.{1,1000}?)(?<!`)\2(?!`)/g;
const TAG = /<\/?(?:a|b|i|u|em|strong|sub|sup|span|kbd|small|mark|abbr|img|p|div|details|summary)(?:\s[^<>]*)?\/?>/gi;
const EMPHASIS =
  /(\*{1,3}|~~)(?=[^\s*])([^*~]{1,500})(?<=\S)\1|(?<![\p{L}\p{N}_])(_{1,3})([^\s_][^_]{0,500})\3(?![\p{L}\p{N}_])/gu;
const SET_ASIDE = /\uE000(\d+)\uE001/g;

/** One block of Markdown as a reader sees it: no links, images, emphasis or escapes. Code keeps its backticks. */
export function plainText(markdown: string): string {
  const line = markdown.replace(/[\uE000\uE001]/g, "").replace(/\s+/g, " ");
  if (!/[\\`[<*_~&]/.test(line)) return line.trim();

  const literals: string[] = [];
  return line
    .replace(CODE_OR_ESCAPE, (code, escaped?: string) => `\uE000${literals.push(escaped ?? code) - 1}\uE001`)
    .replace(/<!--.{0,500}?-->/g, "")
    .replace(IMAGE, "")
    .replace(LINK, "$1")
    .replace(/<(https?:[^\s<>]+)>/g, "$1")
    .replace(/<br\s*\/?>/gi, " ")
    .replace(TAG, "")
    .replace(EMPHASIS, "$2$4")
    .replace(EMPHASIS, "$2$4")
    .replace(/&#?\w{1,10};/g, (entity) => decodeHTMLStrict(entity))
    .replace(/\s+/g, " ")
    .replace(SET_ASIDE, (_, position: string) => literals[Number(position)] ?? "")
    .trim();
}
