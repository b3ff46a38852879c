import { pageMarker } from "../../../text/blocks.js";
import { widthOf } from "./geometry.js";
import type { JoinLines } from "./join-lines.js";
import type { PageBlock } from "./layout/lay-out-page.js";
import type { Line } from "./layout/lines.js";
import { BULLET, type Paragraph } from "./layout/paragraphs.js";
import type { Table } from "./tables/table.js";

export interface LaidOutPage {
  number: number;
  blocks: PageBlock[];
}

export const isParagraph = (block: PageBlock | undefined): block is Paragraph => block !== undefined && "kind" in block;

const MAX_INDENT = 80;

export function writeMarkdown(pages: LaidOutPage[], levels: Map<Paragraph, number>, join: JoinLines): string {
  const parts: string[] = [];
  for (const { number, blocks } of pages) {
    parts.push(pageMarker(number));
    let itemEdges: number[] = [];
    for (const block of blocks) {
      const level = isParagraph(block) ? levels.get(block) : undefined;
      if (!isParagraph(block) || block.kind !== "item" || level) itemEdges = [];
      if (!isParagraph(block)) parts.push(tableOf(block, join));
      else if (level) parts.push(`${"#".repeat(level)} ${escapeText(join(block.lines))}`);
      else if (block.kind === "code") parts.push(codeOf(block.lines));
      else if (block.kind !== "item") parts.push(escapeText(withoutLeaders(join(block.lines))));
      else {
        const { left, size } = block.lines[0] as Line;
        const separator = itemEdges.length > 0 ? `${parts.pop()}\n` : "";
        itemEdges = [...itemEdges.filter((edge) => edge < left - size && edge > left - 8 * size), left];
        parts.push(separator + "   ".repeat(itemEdges.length - 1) + itemOf(withoutLeaders(join(block.lines))));
      }
    }
  }
  return parts.join("\n\n");
}

function itemOf(text: string): string {
  const number = /^\d{1,3}[.)] /.exec(text)?.[0];
  return (number ?? "- ") + escapeText(number ? text.slice(number.length) : text.replace(BULLET, ""));
}

function withoutLeaders(text: string): string {
  return text.replace(/ ?(?:\. ?){5,}/g, " … ").trim();
}

function tableOf({ rows }: Table, join: JoinLines): string {
  const cells = rows.map((row) => row.map((cell) => escapeInline(withoutLeaders(join(cell)))));
  cells.splice(
    1,
    0,
    (rows[0] ?? []).map(() => "---"),
  );
  return cells.map((row) => `| ${row.join(" | ")} |`).join("\n");
}

/** Keeps the columns of the original. The fence is one that no line can close. */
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
  // Some readers of our Markdown look for page markers line by line, without regard to fences.
  const code = texts.join("\n").replace(/<!--(?= page \d+ -->)/g, "<!-- ");
  const longest = (code.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  return `${fence}\n${code}\n${fence}`;
}

function escapeInline(text: string): string {
  return text.replace(
    /[\\`*|]|\](?=[(:[])|<(?=[a-z!/?])|&(?=#?\w{1,32};)|~(?=~)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/giu,
    "\\$&",
  );
}

function escapeText(text: string): string {
  return escapeInline(text)
    .replace(/^[#>+=-]|(?<= )#$/g, "\\$&")
    .replace(/^(\d{1,9})([.)])(?= |$)/, "$1\\$2");
}
