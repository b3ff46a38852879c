import { piecesOf } from "../audit/pieces.js";
import { GENERATOR } from "../parts/compose.js";
import { openTokens } from "../tree/read-markdown.js";
import { linkTarget, MARK_SIGNS } from "../tree/write-markdown.js";
import { DIVIDER } from "./blocks.js";

const COLOPHON = new RegExp(String.raw`^${GENERATOR} · \d{4}-\d\d-\d\d · .*$`, "m");
const MARK = new RegExp(String.raw`\s?\*?\([${Object.values(MARK_SIGNS).join("")}]\s[^()\n|]{1,100}\)\*?`, "g");
/** A row's sign for reasoning stands in the column of notes, where it would count as a cell's words. */
const SIGN_IN_ROW = new RegExp(String.raw` \|(\s*(?:\(note \d+\))?)\s*(${MARK_SIGNS.reasoning}) *\|$`, "gm");
/** The reader of DOCX gives a chart as its title and its data. The tables that we print have bold headers. */
const CHART = /^(?:[^|\n].*\n\n)?\| {2}\| (?!\*\*).*\n(?:\|.*(?:\n|$))+/gm;
const NOTE = /^(\d{1,5})\\?\. +(.*)$/gm;
/** A raised number as the readers of DOCX and PDF give it, with the end of the sentence that it follows. */
const RAISED = /([.!?:。！？：]?[*"”’)]{0,4})\s{0,2}\(note (\d{1,5})\)/g;

/**
 * From the text of a DOCX or PDF of ours, the findings as Markdown in which each note's number has become the links
 * that the note holds. Undefined for any other document.
 */
export function readBackFindings(markdown: string): string | undefined {
  const colophon = COLOPHON.exec(markdown);
  const end = markdown.lastIndexOf(`\n${DIVIDER}\n`);
  if (!colophon || end < colophon.index) return undefined;
  // The notes come last, so they replace any numbered line before them.
  const notes = new Map([...markdown.slice(end).matchAll(NOTE)].map(([, number, text]) => [number, text]));
  const linksOf = (number: string): string =>
    piecesOf(openTokens(notes.get(number) ?? "", {}))
      .flatMap(({ href }) => (href ? ` [source](${linkTarget(href)})` : []))
      .join("");
  return markdown
    .slice(colophon.index + colophon[0].length, end)
    .replace(/^<!-- page \d+ -->$/gm, "")
    .replace(CHART, "")
    .replace(MARK, "")
    .replace(SIGN_IN_ROW, " $2 |$1 |")
    .replace(RAISED, (_, ending: string, number: string) =>
      /^[.!?:。！？：]$/.test(ending) ? linksOf(number) + ending : ending + linksOf(number),
    );
}
