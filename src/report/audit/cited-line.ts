import { STOP_WORDS } from "../../text/language.js";
import { asCitation, CITATION, numbersIn } from "../draft/citation-spellings.js";
import type { Inline } from "../tree/nodes.js";
import { type Definitions, openTokens } from "../tree/read-markdown.js";
import { wordsOf } from "../tree/runs.js";
import { withBracketedNumbers } from "./note-numbers.js";
import { type Piece, piecesOf, withBareAddresses } from "./pieces.js";

/** Gives numbers to what a report cites, so that its lines can be read as if they were ours. */
export interface Citer {
  definitions: Definitions;
  /** False for a report of ours, in which an address can only be part of a quotation. */
  citesBareAddresses: boolean;
  /** The whole report, if it cites by bare numbers alone. */
  bareIn?: string;
  link(href: string): number[];
  /** Undefined when the report has no entry of this number or `^name`. */
  entry(key: string): number[] | undefined;
}

const MARKER = new RegExp(String.raw`(\[\^[^\]\s]{1,60}\]|${CITATION.source})`, "giu");
const POINTER = /^(?:\W{0,3}|sources?|link|here|refs?|via|\S+:\/\/\S+|.{1,200}\+\d{1,2}\W?|\[\d{1,4}, [^\]]{1,80}\])$/i;
const OPENS = /(?:[([（](?:(?:sources?|see|via):? ?)?)$/i;
const CLOSES = /^[)\]）]/;
const JOINS = /^[\s,;]*$|^\]\s?\[$/;
const OPENS_SENTENCE = /^\s+[^\p{Ll}\s(,;–—-]/u;
const ENDS_SENTENCE = /[.!?。！？]["”’)]?\s?(?:sources?: ?)?$/i;

/** A line of anyone's Markdown, with its links, footnotes and numbers turned into citations. */
export function readCitedLine(line: string, citer: Citer): Inline[] {
  // Markdown would read "[1][2]" as one link, with the words "1".
  const isListed = (number: string): boolean => (citer.entry(number) ?? citer.entry(`^${number}`)) !== undefined;
  const spaced = withBracketedNumbers(line, { isListed, bareIn: citer.bareIn }).replace(
    /(\[\^?\d{1,4}\])(?=\[\^?\d{1,4}\])/g,
    "$1 ",
  );
  const written = piecesOf(openTokens(spaced, citer.definitions));
  const pieces = citer.citesBareAddresses ? written.flatMap(withBareAddresses) : written;
  const runs: Inline[] = [];
  for (let i = 0; i < pieces.length; i++) {
    const piece = pieces[i];
    if (piece?.href === undefined) {
      if (piece) runs.push(...readWords(piece, citer));
      continue;
    }
    let end = i + 1;
    while (pieces[end]?.href !== undefined || (JOINS.test(pieces[end]?.text ?? "") && pieces[end + 1]?.href)) end++;
    runs.push(...readLinks(pieces.slice(i, end), runs, pieces.slice(end, end + 2), citer));
    i = end - 1;
  }
  return runs;
}

/** Links in brackets or after a full stop only cite, and lose their words and brackets. Others are also prose. */
function readLinks(links: Piece[], earlier: Inline[], [after, further]: Piece[], citer: Citer): Inline[] {
  const before = earlier.at(-1);
  const lead = before?.kind === "text" ? before : undefined;
  const tail = lead ? wordsOf(earlier.slice(-2)).slice(-20) : "";
  const rest = (after?.text ?? "") + (further?.text ?? "");
  const isBracketed = OPENS.test(lead?.text.slice(-20) ?? "") && CLOSES.test(rest);
  const isLast = /^\W{0,2}$/.test(rest);
  const standsAlone = (!before && isLast) || (ENDS_SENTENCE.test(tail) && (isLast || OPENS_SENTENCE.test(rest)));
  const isChip = links.some(namesItsSite) && closesClause(tail, rest);
  if (isBracketed && lead && after) after.text = after.text.slice(1);
  if (lead && (isBracketed || standsAlone)) lead.text = lead.text.replace(isBracketed ? OPENS : /sources?: ?$/i, "");
  if (standsAlone && isLast && after) after.text = "";

  const isPointer = ({ text, href }: Piece): boolean => href === undefined || POINTER.test(text) || !!asCitation(text);
  const onlyCites = isBracketed || standsAlone || isChip || links.every(isPointer);
  if (after && onlyCites) after.text = after.text.replace(/^ (?=[.,;])/, "");
  if (lead && onlyCites && !after) lead.text = lead.text.replace(/ [-–—] $/, "");
  return links.flatMap((piece) => {
    const words = onlyCites ? [] : [runOf(piece)];
    if (piece.href === undefined) return words;
    // "[1](#ref-1)" points at the list of references.
    const marker = piece.href.startsWith("#") ? asCitation(piece.text) : undefined;
    const ids = marker ? (idsOf(marker, citer) ?? []) : citer.link(piece.href);
    return [...words, ...citations(ids)];
  });
}

/** Claude and Perplexity cite with the site's name, as "nature" or "Ocean Service +2". */
function namesItsSite({ text, href = "" }: Piece): boolean {
  const letters = text.toLowerCase().replace(/[^a-z]/g, "");
  const host = URL.parse(href)?.hostname.replace(/[^a-z]/g, "") ?? "";
  return /\+\d{1,2}\W?$/.test(text) || (letters.length > 2 && host.includes(letters));
}

/** Whether the sentence reads the same without what stands between these two: not so after "according to". */
function closesClause(before: string, after: string): boolean {
  if (/[,;:] ?$/.test(before)) return /^ \p{Ll}+/u.test(after) && STOP_WORDS.has(/\p{Ll}+/u.exec(after)?.[0] ?? "");
  const lastWord = /(\S+) ?$/.exec(before)?.[1]?.toLowerCase();
  return lastWord !== undefined && !STOP_WORDS.has(lastWord) && /^(?: ?[.,;]|$)/.test(after);
}

function readWords(piece: Piece, citer: Citer): Inline[] {
  if (piece.isCode) return [runOf(piece)];
  return piece.text.split(MARKER).flatMap((text, i) => {
    const ids = i % 2 === 1 ? idsOf(text, citer) : undefined;
    if (ids) return citations(ids);
    return text ? runOf({ ...piece, text }) : [];
  });
}

function idsOf(marker: string, citer: Citer): number[] | undefined {
  const footnote = marker.startsWith("[^") ? citer.entry(marker.slice(1, -1).toLowerCase()) : undefined;
  if (footnote || !asCitation(marker)) return footnote;
  const found = numbersIn(marker).all.map((number) => citer.entry(String(number)) ?? citer.entry(`^${number}`));
  return found.some(Boolean) ? found.flatMap((ids) => ids ?? []) : undefined;
}

function citations(ids: number[]): Inline[] {
  return ids.map((id) => ({ kind: "citation", id }));
}

function runOf({ text, bold, isCode }: Piece): Inline {
  return { kind: isCode ? "code" : "text", text, bold };
}
