import { decodeHTMLStrict } from "entities";

const TARGET = String.raw`\((?:\\.|[^()\\\n]|\([^()\n]{0,200}\)){0,2000}\)`;
const LABEL = String.raw`\[((?:\\.|[^\[\]\\]|\[[^\[\]]{0,200}\]){0,500})\]`;
const IMAGE = new RegExp(`!${LABEL}${TARGET}`, "g");
const LINK = new RegExp(String.raw`(?<!\\)${LABEL}(?:${TARGET}|\[(?!\d+\])[^\[\]\n]{0,80}\])`, "g");
const CODE_OR_ESCAPE = /\\([!-/:-@[-`{-~])|(?<!`)(`{1,3})(?!`)(.{1,1000}?)(?<!`)\2(?!`)/g;
const TAG = /<\/?(?:a|b|i|u|em|strong|sub|sup|span|kbd|small|mark|abbr|img|p|div|details|summary)(?:\s[^<>]*)?\/?>/gi;
const EMPHASIS =
  /(\*{1,3}|~~)(?=[^\s*])([^*~]{1,500})(?<=\S)\1|(?<![\p{L}\p{N}_])(_{1,3})([^\s_][^_]{0,500})\3(?![\p{L}\p{N}_])/gu;
/** Any white space but a single blank, which is most of it and needs no replacing. */
const ODD_SPACE = /\s{2,}|[^\S ]/g;
const SET_ASIDE = /\uE000(\d+)\uE001/g;
const SCRIPT_TAG = /<(su[bp])>([^<>]{1,200})<\/\1>/gi;

/** Raised or lowered text. */
export type Script = "sup" | "sub";

// Unicode keeps these code points for a program's own use.
const OPENS = { sup: "\uFDD0", sub: "\uFDD1" };
const MARKED = /([\uFDD0\uFDD1])([^\uFDD0-\uFDD2]*)\uFDD2((?:\1[^\uFDD0-\uFDD2]*\uFDD2){0,50})/g;
const MARKS = /[\uFDD0-\uFDD2]/g;
const FRACTION = /(\d?)\uFDD0(\d{1,4})\uFDD2[/⁄]\uFDD1(\d{1,4})\uFDD2/g;
const FORMATTING = /<[^<>]*>|[*\uFDD0-\uFDD2]/g;
const ORDINAL = /^(?:st|nd|rd|th|er|re|ère|ème|º|ª)$/i;
const ONE_TERM = /^[-−–+]?(?:\d[\d.,–-]*|\p{L}+|\d+\p{L})[+−]?$|^\(.*\)$/u;
const MAX_SCRIPT = 40;

/** The script that a format means by a word such as "superscript", "super", "sub" or "inf". */
export function scriptNamed(name = ""): Script | undefined {
  if (/^sup(?:er(?:script)?)?$/i.test(name)) return "sup";
  return /^(?:sub(?:script)?|inf)$/i.test(name) ? "sub" : undefined;
}

/** Marks text as raised or lowered, for `spellScripts` to write out once its neighbours are known. */
export function markScript(text: string, script: Script | undefined): string {
  return script && text ? `${OPENS[script]}${spellScripts(text)}\uFDD2` : text;
}

/** Writes marked text so that no figure changes: 10^6 and 101_2, but CO2 and 1st. */
export function spellScripts(line: string): string {
  if (!line.includes("\uFDD2")) return line;
  return line
    .replace(FRACTION, (_, whole: string, above: string, below: string) => `${whole && `${whole} `}${above}/${below}`)
    .replace(MARKED, (marked: string, opening: string, _first, _rest, at: number, whole: string) => {
      const before = whole.slice(Math.max(0, at - 40), at).replace(FORMATTING, "");
      const after = whole.slice(at + marked.length, at + marked.length + 40).replace(/<[^<>]*>|\*/g, "");
      const written = marked.replace(MARKS, "");
      const text = written.trim();
      const [followsDigit, precedesDigit] = [/\d$/.test(before), /^\d/.test(after) && /\d$/.test(written)];
      const gap = precedesDigit ? " " : "";
      if (text.length > MAX_SCRIPT) return `${followsDigit ? " " : ""}${written}${gap}`;
      if (opening === OPENS.sup) return written.replace(text, () => spellRaised(text, followsDigit)) + gap;
      return (followsDigit && /^\d/.test(written)) || precedesDigit ? `_${written}${gap}` : written;
    })
    .replace(MARKS, "");
}

function spellRaised(text: string, followsDigit: boolean): string {
  const isWord = followsDigit ? ORDINAL.test(text) : /^\p{L}{2}[\p{L} ]*$/u.test(text);
  if (isWord || !/[\p{L}\p{N}]/u.test(text) || /^\\?\[.*\]$/.test(text)) return text;
  return ONE_TERM.test(text) ? `^${text}` : `^(${text})`;
}

/** One block of Markdown as a reader sees it: no links, images, emphasis or escapes. Code keeps its backticks. */
export function plainText(markdown: string): string {
  const line = markdown.replace(/[\uE000\uE001]/g, "").replace(ODD_SPACE, " ");
  if (!/[\\`[<*_~&]/.test(line)) return line.trim();

  const literals: string[] = [];
  const marked = line
    .replace(CODE_OR_ESCAPE, (code, escaped?: string) => `\uE000${literals.push(escaped ?? code) - 1}\uE001`)
    .replace(/<!--.{0,500}?-->/g, "")
    .replace(IMAGE, "")
    .replace(LINK, "$1")
    .replace(/<(https?:[^\s<>]+)>/g, "$1")
    .replace(/<br\s*\/?>/gi, " ")
    .replace(SCRIPT_TAG, (_, tag: string, text: string) => markScript(decodeHTMLStrict(text), scriptNamed(tag)));
  return spellScripts(marked)
    .replace(TAG, "")
    .replace(EMPHASIS, "$2$4")
    .replace(EMPHASIS, "$2$4")
    .replace(/&#?\w{1,10};/g, (entity) => decodeHTMLStrict(entity))
    .replace(ODD_SPACE, " ")
    .replace(SET_ASIDE, (_, position: string) => literals[Number(position)] ?? "")
    .trim();
}
