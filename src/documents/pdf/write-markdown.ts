import { pageMarker } from "../../text/blocks.js";
import { codeBlock, escapeLine, escapeText, joinBlocks } from "../formats/escape.js";
import { findHeader } from "../formats/sheet/header.js";
import { tableMarkdown } from "../formats/table.js";
import { widthOf } from "./geometry.js";
import type { JoinLines } from "./join-lines.js";
import { isParagraph, type LaidOutPage, type PageBlock } from "./layout/lay-out-page.js";
import type { Line } from "./layout/lines.js";
import { BULLET, type Paragraph } from "./layout/paragraphs.js";
import { runsOf } from "./lists.js";

const MAX_INDENT = 80;

export function writeMarkdown(pages: LaidOutPage[], levels: Map<Paragraph, number>, join: JoinLines): string {
  const textOf = (lines: Line[]): string => join(lines).replace(/ ?(?:[._] ?){5,}/g, " … ");
  const isItem = (block: PageBlock): block is Paragraph =>
    isParagraph(block) && block.kind === "item" && !levels.has(block);

  function write(block: PageBlock): string {
    if (!isParagraph(block)) return tableOf(block.rows.map((row) => row.map(textOf)));
    const level = levels.get(block);
    if (level) return `${"#".repeat(level)} ${escapeText(textOf(block.lines)).replace(/#$/, "\\#")}`;
    return block.kind === "code" ? codeOf(block.lines) : escapeParagraph(textOf(block.lines));
  }

  return pages
    .flatMap(({ number, blocks }) => {
      const runs = runsOf(blocks, (block, previous) => isItem(block) && isItem(previous));
      return [pageMarker(number), ...runs.flatMap((run) => (run.every(isItem) ? listOf(run, textOf) : run.map(write)))];
    })
    .join("\n\n");
}

/** A header of several rows stays as it is printed, so a line above the table names each column in full. */
function tableOf(rows: string[][]): string {
  const { above, header, records } = findHeader(rows);
  const isStacked = above.length === 0 && records.length < rows.length - 1;
  return joinBlocks([isStacked ? escapeLine(`Columns: ${header.join("; ")}`) : "", tableMarkdown(rows)]);
}

/** An item that starts further right than the one before it is nested in it. */
function listOf(items: Paragraph[], textOf: (lines: Line[]) => string): string {
  let parents: { left: number; indent: number }[] = [];
  const written = items.map(({ lines }) => {
    const { left, size } = lines[0] as Line;
    const text = textOf(lines);
    const number = /^\d{1,3}[.)] /.exec(text)?.[0];
    const marker = number ?? "- ";
    parents = parents.filter((parent) => parent.left < left - 0.7 * size && parent.left > left - 8 * size);
    const indent = parents.at(-1)?.indent ?? 0;
    parents.push({ left, indent: indent + marker.length });
    return " ".repeat(indent) + marker + escapeParagraph(text.replace(number ?? BULLET, ""));
  });
  return written.join("\n");
}

/** Lists are found by layout, so text that only looks like an item or a rule must not become one. */
function escapeParagraph(text: string): string {
  return escapeLine(text)
    .replace(/^[+-](?=[ -]|$)|^#+$|^=/, "\\$&")
    .replace(/^(\d{1,9})([.)])(?= |$)/, "$1\\$2");
}

/** Keeps the columns of the original. */
function codeOf(lines: Line[]): string {
  const margin = lines.reduce((least, line) => Math.min(least, line.left), Infinity);
  const texts = lines.map(({ words }) => {
    let end = margin;
    const spaced = words.map((word) => {
      const spaces = Math.round((word.left - end) / (widthOf(word) / word.text.length || word.size));
      end = word.right;
      return " ".repeat(Math.min(MAX_INDENT, Math.max(0, spaces))) + word.text;
    });
    return spaced.join("");
  });
  return codeBlock(texts.join("\n"));
}
