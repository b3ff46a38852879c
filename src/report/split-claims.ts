import { type Block, readBlocks } from "../text/blocks.js";
import { splitSentences } from "../text/sentences.js";
import { isRemark } from "./remarks.js";
import { LINE_PREFIX, type Span } from "./tree/claimed-body.js";
import type { Inline } from "./tree/nodes.js";
import { isLabel } from "./tree/prune.js";
import { readRuns } from "./tree/read-markdown.js";
import { citedIds, wordsOf } from "./tree/runs.js";

export interface Statement {
  /** Plain text, without its citations. */
  text: string;
  sourceIds: number[];
  span: Span;
  /** For a table row, the header row. */
  context?: string;
}

const LITERAL = /\\.|(?<!`)(`{1,3})(?!`).{1,1000}?(?<!`)\1(?!`)/g;
const QUOTE_PREFIX = /^[ \t]*(?:>[ \t]*)*/gm;

/** The sentences, list items and table rows of a body that assert something, in order. */
export function splitClaims(body: string): Statement[] {
  let header: string | undefined;
  return readBlocks(body).flatMap((block) => {
    if (block.kind === "heading" || block.kind === "code") return [];
    if (block.kind !== "row") return sentenceClaims(body, block);
    const row = readRow(body, block);
    if (isHeader(body, block)) {
      header = row.text;
      return [];
    }
    return hasWords(row.text) ? { ...row, context: header } : [];
  });
}

function isHeader(body: string, { end }: Block): boolean {
  const lineEnd = body.indexOf("\n", end + 1);
  const nextLine = body.slice(end + 1, lineEnd < 0 ? undefined : lineEnd);
  return /^[\s>|:-]+$/.test(nextLine) && nextLine.includes("-") && nextLine.includes("|");
}

function readRow(body: string, block: Block): Statement {
  const line = body.slice(block.start, block.end).trimEnd();
  const prefix = LINE_PREFIX.exec(line)?.[0] ?? "";
  const content = line
    .slice(prefix.length)
    .replace(/(?<!\\)\|$/, "")
    .trimEnd();
  const cells = content.split(/(?<!\\)\|/).map((cell) => readRuns(cell.trim().replaceAll("\\|", "|")));
  const texts = cells.map(wordsOf);
  const start = block.start + prefix.length;
  return {
    // A last column that holds only citations adds nothing to the words.
    text: texts.slice(0, texts.findLastIndex(Boolean) + 1).join(" | "),
    sourceIds: citedIds(cells.flat()),
    span: { start, end: start + content.length },
  };
}

function sentenceClaims(body: string, block: Block): Statement[] {
  const raw = body.slice(block.start, block.end);
  const prefix = LINE_PREFIX.exec(raw)?.[0] ?? "";
  const offset = block.start + prefix.length;
  const text = raw.slice(prefix.length).replace(QUOTE_PREFIX, (marks) => " ".repeat(marks.length));
  return sentenceSpans(text).flatMap(({ start, end }) => {
    const runs = readRuns(text.slice(start, end).replace(/\s+/g, " "));
    if (!asserts(runs, prefix.includes(">"))) return [];
    return { text: wordsOf(runs), sourceIds: citedIds(runs), span: { start: offset + start, end: offset + end } };
  });
}

/** Sentences, but never cut inside emphasis or code, nor before citations that stand alone. */
function sentenceSpans(text: string): Span[] {
  const masked = text.replace(LITERAL, (literal) => (literal === "\\!" ? "x!" : "X".repeat(literal.length)));
  const spans: Span[] = [];
  let isOpen = false;
  for (const { text: sentence, start, end } of splitSentences(masked)) {
    const last = spans.at(-1);
    if (last && (isOpen || !/\p{L}/u.test(sentence))) last.end = end;
    else spans.push({ start, end });
    const delimiters = sentence.match(/(?<![\s\d*])\*+|(?<![\d*])\*+(?=[^\s*])|(?<=\d)\*+(?![\d*])/g) ?? [];
    if (delimiters.length % 2 === 1) isOpen = !isOpen;
  }
  return spans;
}

function asserts(runs: Inline[], isQuoted: boolean): boolean {
  const words = wordsOf(runs);
  if (!hasWords(words)) return false;
  const isCited = citedIds(runs).length > 0;
  if (isCited && isQuoted) return true;
  if (/[?？]$/.test(words) || (!isQuoted && isRemark(words))) return false;
  if (isCited) return !/^(?:sources?|see(?: also)?)[:.]?$/i.test(words);
  return !/[:：]$/.test(words) && !isLabel(runs);
}

function hasWords(text: string): boolean {
  return /[\p{L}\p{N}]/u.test(text);
}
