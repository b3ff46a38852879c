import { keepsHyphen, type Spellings, spellingsOf } from "./hyphens.js";
import { UNSPACED_LETTER } from "./layout/lines.js";

type Lines = readonly { text: string }[];

/** Joins the lines of a paragraph or cell into one. */
export type JoinLines = (lines: Lines) => string;

/** No word is longer, and so no pattern here is tried on more. */
const REACH = 60;

/** A joiner that knows how this document spells its words. */
export function lineJoiner(words: string[], paragraphs: { lines: Lines }[]): JoinLines {
  const breaks = paragraphs.flatMap(({ lines }) =>
    lines.slice(1).map((line, index) => edgesOf(lines[index]?.text ?? "", line.text)),
  );
  const spellings = spellingsOf(words, breaks);
  return (lines) => lines.map(({ text }, index) => ending(text, lines[index + 1]?.text, spellings)).join("");
}

/** The words either side of a line break. */
function edgesOf(line: string, next: string): [string, string] {
  return [line.slice(-REACH).split(" ").at(-1) ?? "", next.slice(0, REACH).split(" ")[0] ?? ""];
}

/** A line as it stands before the next: with a space, without one, or without its hyphen. */
function ending(line: string, next: string | undefined, spellings: Spellings): string {
  if (next === undefined) return line;
  const [before, after] = edgesOf(line, next);
  if (/.[-‐]$/.test(before)) {
    // "pre- and post-war", but not "col-or".
    const isSuspended = /^(?:and|or|und|oder)$/.test(after) && !spellings.count(before.slice(0, -1) + after);
    if (isSuspended) return `${line} `;
    return keepsHyphen(before.slice(0, -1), after, spellings) ? line : line.slice(0, -1);
  }
  const isUnspaced = UNSPACED_LETTER.test(before.slice(-1)) && UNSPACED_LETTER.test(after.charAt(0));
  const isBrokenAddress = /https?:\S*[/_=.]$/.test(before) && /^[\p{Ll}\d]\S*[/.]\w/u.test(after);
  return isUnspaced || isBrokenAddress || /.[–—]$/.test(before) ? line : `${line} `;
}
