// A printed report breaks its addresses over lines and pages, and keeps some only as links behind a few words.
import { groupBy } from "../../common/arrays.js";
import type { Link } from "../../state/document.js";
import { escapeMarkdown } from "../escape.js";

const PAGE_MARKER = /(?:^\d{1,3}\n\n)?<!-- page \d+ -->[ \t]?/gm;
const ADDRESS = /(?<!\]\(|[<"[])\bhttps?:\/\/[^\s<>]*/g;
const NEXT_PIECE =
  /(\s{1,8})(?!https?:|[-*+#>] |\d{1,3}\\?[.)]? \S)([\w%/.?=&#~+:,;@()\\-]*[\w/][\w%/.?=&#~+:,;@()\\-]*)(?=\s|$)/y;
const ENDS_ENTRY = /[ \t]*(?:\n|$)| (?:\d{1,3}\\?[.)]?|\\?\[\d{1,3}\\?\]) /y;
const BREAKS_OFF = /[-_=?&%+]$|:\/\/(?:www\.)?$/;
const PART_OF_ADDRESS = /\w[/=]|^[/?&]|%[\dA-F]{2}|\.(?:html?|pdf|php|aspx?)\b|\w\\?[-_]\w+\\?[-_]\w/;
const NEXT_ENTRY = / (?<=:\/\/\S{1,2000} )(?=(?:\d{1,3}\\?[.)]?|\\?\[\d{1,3}\\?\]) \S)/g;
const MAX_LINES = 8;
const MAX_CANDIDATES = 4;

/** Joins the pieces of each address. In a PDF's text, a line break may have become a space. */
export function withWholeAddresses(markdown: string, links: Link[]): string {
  const isPrinted = markdown.includes("<!-- page ");
  const text = markdown.replace(PAGE_MARKER, "");
  const lettersOf = (url: string): string => url.replace(/[^a-z\d]/gi, "");
  const known = new Map(links.map(({ url }) => [lettersOf(url), url]));

  let whole = "";
  let from = 0;
  for (const { 0: head, index } of text.matchAll(ADDRESS)) {
    if (index < from) continue;
    let [address, end] = [head, index + head.length];
    // A link's own address says where it ends.
    for (let i = 1; i < MAX_LINES && (!known.has(lettersOf(address)) || BREAKS_OFF.test(address)); i++) {
      NEXT_PIECE.lastIndex = end;
      const [spaced, gap = "", piece = ""] = NEXT_PIECE.exec(text) ?? [];
      if (!spaced || !(isPrinted || gap.includes("\n"))) break;
      ENDS_ENTRY.lastIndex = end + spaced.length;
      const mayBeEnd = ENDS_ENTRY.test(text) && /^[\w\\.-]*[^.]$/.test(piece) && (isPrinted || /^[a-z]/.test(piece));
      const goesOn = BREAKS_OFF.test(address) || PART_OF_ADDRESS.test(piece) || mayBeEnd;
      if (!goesOn || /[),;]$/.test(address.replace(/\([^()]*\)$/, ""))) break;
      [address, end] = [address + piece, end + spaced.length];
    }
    // A hyphen at the end of a line may have been taken for the printer's.
    whole += text.slice(from, index) + (address === head ? head : (known.get(lettersOf(address)) ?? address));
    from = end;
  }
  whole += text.slice(from);
  return isPrinted ? whole.replace(NEXT_ENTRY, "\n") : whole;
}

/**
 * Makes links again of the words that a PDF's links cover. Their places are not known, so a name
 * counts only where a citation would stand: beside a stop, and not as part of a sentence.
 */
export function withLinkedWords(markdown: string, links: Link[]): string {
  const named = links
    .filter(({ text }) => /\p{L}{2}/u.test(text) && !text.includes("://") && text.length < 200)
    .map(({ text, url }) => ({ text: escapeMarkdown(text), url }));
  if (named.length === 0 || !markdown.includes("<!-- page ")) return markdown;

  const spellings = [...new Set(named.map(({ text }) => text))].sort((a, b) => b.length - a.length);
  const name = `(?:${spellings.map((text) => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")).join("|")})(?![\\p{L}\\d])`;
  const byName = groupBy(named, ({ text }) => text);
  const uses = new Map<string, number>();
  const linked = (text: string): string => {
    // Each address is listed once, so a name's third use leads to one of its first three.
    uses.set(text, (uses.get(text) ?? 0) + 1);
    const candidates = byName.get(text)?.slice(0, uses.get(text)).slice(-MAX_CANDIDATES) ?? [];
    return candidates.map(({ url }, i) => `[${i === 0 ? text : ""}](<${url}>)`).join("");
  };
  return markdown.replace(new RegExp(`(?<= )${name}(?: ${name}){0,10}`, "gu"), (names: string, at: number) => {
    const [before, after] = [markdown.slice(Math.max(0, at - 5), at), markdown.slice(at + names.length).slice(0, 5)];
    const followsStop = /[.!?,;:]["”*)]* $/.test(before) && /^(?: [^\p{Ll}]|\n|$)/u.test(after);
    const cites = followsStop || /^ [.,;]/.test(after) || /\+\d|\S+ \S+ \S/.test(names);
    return cites ? names.replace(new RegExp(name, "gu"), linked) : names;
  });
}
