import { type CitationRun, type Inline, type MarkRun, type Node, stretches } from "./nodes.js";
import { codeSpan, collapseSpaces, longestBackticks, printable, styleOf, tidy } from "./runs.js";

interface Dialect {
  citation?: (run: CitationRun) => string;
  /** Wraps each stretch of a claim. */
  claim?: (markdown: string, position: number) => string;
}

export const MARK_SIGNS: Record<MarkRun["tone"], string> = {
  doubtful: "⚠",
  unchecked: "○",
  agreed: "◆",
  reasoning: "◇",
};

const SPECIAL = /[\\`*[\]|]|<(?! )|~(?=[^~]{0,500}~)|&(?=#?\w{1,32};)|:(?=\/\/)|(?<=\bwww)\.|_+/gi;
/** Text has its bars escaped already; those in code need it only within a table. */
const BARE_BAR = /(?<!\\)\|/g;
const WORD_CHARACTER = /[\p{L}\p{N}]/u;
const OPENS_BLOCK = /^(?:>|#{1,6}(?= |$)|[-+](?= |$)|[-=:~][-=:~ ]*$|~~)/;

/** Writes one line to a block, so that the same nodes always give the same text. */
export function writeNodes(nodes: Node[], dialect: Dialect = {}): string {
  return nodes.map((node) => writeNode(node, dialect)).join("\n\n");
}

function writeNode(node: Node, dialect: Dialect): string {
  switch (node.kind) {
    case "heading":
      return `${"#".repeat(node.level)} ${writeRuns(node.text, dialect).replace(/(?<= |^)#(?=#*$)/, "\\#")}`;
    case "paragraph":
      return writeParagraph(node.text, dialect);
    case "code": {
      const fence = "`".repeat(Math.max(3, longestBackticks(node.code) + 1));
      return `${fence}${node.language}\n${printable(node.code)}\n${fence}`;
    }
    case "quote":
      return indent(writeNodes(node.children, dialect), "> ", "> ");
    case "list":
      return node.items
        .map((item, i) => writeItem(item, node.start === undefined ? "- " : `${node.start + i}. `, dialect))
        .join("\n");
    case "table": {
      const cell = (runs: Inline[]): string => writeRuns(runs.map(safeInCell), dialect).replace(BARE_BAR, "\\|");
      const lines = [node.header.map(cell), node.header.map(() => "---"), ...node.rows.map((row) => row.map(cell))];
      return lines.map((cells) => `| ${cells.join(" | ")} |`).join("\n");
    }
  }
}

/** Viewers disagree on whether `\\|` ends a cell, and code cut in two would be read as markup. */
function safeInCell(run: Inline): Inline {
  return run.kind === "code" && run.text.includes("\\|") ? { ...run, kind: "text" } : run;
}

function writeItem(item: Node[], bullet: string, dialect: Dialect): string {
  const parts = item.map((node, i) => {
    // A fence or table gets a line to itself, where any reader of Markdown finds it.
    if (i === 0) return (node.kind === "code" || node.kind === "table" ? "\n" : "") + writeNode(node, dialect);
    const isTight = node.kind === "list" && (node.start ?? 1) === 1 && item[i - 1]?.kind === "paragraph";
    return (isTight ? "\n" : "\n\n") + writeNode(node, dialect);
  });
  return indent(parts.join(""), bullet, " ".repeat(bullet.length));
}

function indent(text: string, first: string, rest: string): string {
  const lines = text.split("\n").map((line, i) => {
    const prefix = i === 0 ? first : rest;
    return line ? prefix + line : prefix.trimEnd();
  });
  return lines.join("\n");
}

export function writeParagraph(runs: Inline[], dialect: Dialect = {}): string {
  return writeRuns(runs, dialect, true);
}

function writeRuns(runs: Inline[], dialect: Dialect, opensBlock = false): string {
  const line = tidy(runs);
  const written = line.map((run, i) => {
    const markdown = writeRun(line, i, dialect);
    return { run, markdown: i === 0 && opensBlock ? escapeOpening(markdown) : markdown };
  });
  const parts = stretches(written, ({ run }) => styleOf(run)).map((stretch) => {
    const { bold, italic, claim } = stretch[0].run;
    const markdown = stretch.map((piece) => piece.markdown).join("");
    const core = markdown.trim();
    if (!core) return markdown;
    const stars = (bold ? "**" : "") + (italic ? "*" : "");
    const styled = stars + core + stars;
    return markdown.replace(core, () => (claim === undefined ? styled : (dialect.claim?.(styled, claim) ?? styled)));
  });
  return parts.join("");
}

function escapeOpening(markdown: string): string {
  return OPENS_BLOCK.test(markdown) ? `\\${markdown}` : markdown.replace(/^(\d{1,9})([.)])(?= |$)/, "$1\\$2");
}

function writeRun(line: Inline[], position: number, dialect: Dialect): string {
  const [previous, run, next] = [line[position - 1], line[position], line[position + 1]];
  if (!run) return "";
  const mayDefine = line[0]?.kind === "citation";
  if (run.kind === "citation") return dialect.citation?.(run) ?? `[${run.id}]`;
  if (run.kind === "mark" && run.tone === "reasoning") return ` ${MARK_SIGNS.reasoning}`;
  if (run.kind === "mark") return ` *(${MARK_SIGNS[run.tone]} ${escapeForReport(run.text)})*`;
  let text = run.kind === "code" ? codeSpan(run.text.replaceAll("\n", " ")) : escapeForReport(run.text);
  if (run.href) return `[${text}](${linkTarget(run.href)})`;

  // Harmless neighbours must not add up to a longer code fence, a link, a definition or an image.
  if (run.kind === "code") return previous?.kind === "code" ? ` ${text}` : text;
  if (previous?.kind === "citation") text = text.replace(mayDefine ? /^[(:]/ : /^\(/, "\\$&");
  return next?.kind === "citation" || (next && "href" in next && next.href) ? text.replace(/!$/, "\\!") : text;
}

/** Stricter than `escapeMarkup`: a bare address must not become a link, nor a bar a table. */
function escapeForReport(text: string): string {
  return collapseSpaces(text).replace(SPECIAL, (special: string, at: number, line: string) => {
    const neighbours = [line[at - 1], line[at + special.length]];
    const isWithinWord = special[0] === "_" && neighbours.every((letter) => WORD_CHARACTER.test(letter ?? ""));
    return isWithinWord ? special : special.replace(/./g, "\\$&");
  });
}

/** An address that cannot end its link early. */
export function linkTarget(url: string): string {
  return url.replace(/[ ()<>[\]\\`"|]/g, (character) => `%${character.charCodeAt(0).toString(16).toUpperCase()}`);
}
