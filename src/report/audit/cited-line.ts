import { asCitation, CITATION, numbersIn } from "../draft/citation-spellings.js";
import type { Inline } from "../tree/nodes.js";
import { type Definitions, openTokens } from "../tree/read-markdown.js";
import { type Piece, piecesOf, withBareAddresses } from "./pieces.js";
import { withBracketedNumbers } from "./raised-numbers.js";

/** Gives numbers to what a report cites, so that its lines can be read as if they were ours. */
export interface Citer {
  definitions: Definitions;
  /** False for a report of ours, in which an address can only be part of a quotation. */
  citesBareAddresses: boolean;
  link(href: string): number[];
  /** Undefined when the report has no entry of this number or `^name`. */
  entry(key: string): number[] | undefined;
}

const MARKER = new RegExp(String.raw`(\[\^[^\]\s]{1,60}\]|${CITATION.source})`, "giu");
const POINTER = /^(?:\W{0,3}|sources?|link|here|refs?|via|\S+:\/\/\S+|\[\d{1,4}, [^\]]{1,80}\])$/i;
const OPENS = /(?:[([（](?:(?:sources?|see|via):? ?)?)$/i;
const CLOSES = /^[)\]）]/;
const JOINS = /^[\s,;]*$|^\]\s?\[$/;
const ENDS_SENTENCE = /[.!?。！？]["”’)]?\s?(?:sources?: ?)?$/i;

/** A line of anyone's Markdown, with its links, footnotes and numbers turned into citations. */
export function readCitedLine(line: string, citer: Citer): Inline[] {
  // Markdown would read "[1][2]" as one link, with the words "1".
  const spaced = line.replace(/(\[\^?\d{1,4}\])(?=\[\^?\d{1,4}\])/g, "$1 ");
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
    runs.push(...readLinks(pieces.slice(i, end), runs.at(-1), pieces[end], citer));
    i = end - 1;
  }
  return runs;
}

/** Links in brackets or after a full stop only cite, and lose their words and brackets. Others are also prose. */
function readLinks(links: Piece[], before: Inline | undefined, after: Piece | undefined, citer: Citer): Inline[] {
  const lead = before?.kind === "text" ? before : undefined;
  const tail = lead?.text.slice(-20) ?? "";
  const isBracketed = OPENS.test(tail) && CLOSES.test(after?.text ?? "");
  const standsAlone = (!before || ENDS_SENTENCE.test(tail)) && /^\W{0,2}$/.test(after?.text ?? "");
  if (isBracketed && lead && after) after.text = after.text.slice(1);
  if (lead && (isBracketed || standsAlone)) lead.text = lead.text.replace(isBracketed ? OPENS : /sources?: ?$/i, "");
  if (standsAlone && after) after.text = "";

  const isPointer = ({ text, href }: Piece): boolean => href === undefined || POINTER.test(text) || !!asCitation(text);
  const onlyCites = isBracketed || standsAlone || links.every(isPointer);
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

function readWords(piece: Piece, citer: Citer): Inline[] {
  if (piece.isCode) return [runOf(piece)];
  const words = withBracketedNumbers(piece.text, (number) => citer.entry(number) !== undefined);
  return words.split(MARKER).flatMap((text, i) => {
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
