import { escapeMarkdown } from "../../report/escape.js";
import type { QuoteLocation } from "../../state/findings.js";
import { splitSentences } from "../../text/sentences.js";
import type { NotedPassage } from "./noted-passages.js";

type Line = { quote: string; position: number } & Partial<QuoteLocation>;

const BARE_BAR = /(?<!\\)\|/g;

/** One passage as Markdown: its sentences, items, rows and code in the source's order, each with its citation. */
export function quotePassage({ source, facts }: NotedPassage): string {
  const cite = (text: string): string => `${escapeMarkdown(text)} [${source.id}]`;
  const byPosition = new Map<number, Line>();
  for (const { quote, place } of facts) {
    if (!place)
      return splitSentences(quote)
        .map(({ text }) => cite(text))
        .join(" ");
    // A row's last need is its header, which the table prints.
    for (const needed of place.before.slice(0, place.isRow ? -1 : undefined))
      if (!byPosition.has(needed.position)) byPosition.set(needed.position, needed);
    byPosition.set(place.position, { ...place, quote });
  }
  const lines = [...byPosition.values()].sort((a, b) => a.position - b.position);
  const margin = Math.min(...lines.flatMap(({ depth }) => depth ?? []));
  const term = facts[0]?.place?.term;

  let markdown = "";
  let previous: Line | undefined;
  for (const line of lines) {
    const { quote, position, depth, items = [], example, isRow } = line;
    if (isRow) {
      const header = headerOf(line);
      const isSameTable = previous?.isRow && headerOf(previous) === header;
      markdown += `${isSameTable ? "" : `\n\n${tableHead(header)}`}\n${tableRow(quote, header, source.id)}`;
    } else {
      const runsOn = previous?.position === position - 1 && !previous.example && !previous.items?.length;
      const bullet = depth === undefined ? "" : depth > margin && markdown.includes("\n- ") ? "  - " : "- ";
      const opens = term !== undefined && quote.startsWith(term);
      const sentence = opens
        ? `**${escapeMarkdown(term)}**${cite(`x${quote.slice(term.length)}`).slice(1)}`
        : cite(quote);
      markdown += (runsOn ? " " : `\n\n${bullet}`) + sentence;
      if (items.length > 0) markdown += `\n\n${items.map((item) => `- ${cite(item)}`).join("\n")}`;
      if (example) markdown += `\n\n${fenced(example)}`;
    }
    previous = line;
  }
  return (term && !lines[0]?.quote.startsWith(term) ? label(term) + markdown : markdown).trim();
}

/** A line that says what the quotes below it stand under. The colon keeps it from being taken for a claim. */
export function label(text: string): string {
  return `**${escapeMarkdown(`${text.replace(/[\s:：]+$/, "")}:`)}**`;
}

function headerOf({ before }: Line): string {
  return before?.at(-1)?.quote ?? " | ";
}

function tableHead(header: string): string {
  const titles = cellsOf(header);
  return `| ${joinCells(titles)} |\n| ${titles.map(() => "---").join(" | ")} |`;
}

function tableRow(row: string, header: string, sourceId: number): string {
  return `| ${joinCells(fitted(cellsOf(row), cellsOf(header).length))} [${sourceId}] |`;
}

function joinCells(cells: string[]): string {
  return cells.map((cell) => escapeMarkdown(cell).replace(BARE_BAR, "\\|")).join(" | ");
}

/** A bar inside code belongs to its cell. */
function cellsOf(row: string): string[] {
  const cells: string[] = [];
  for (const piece of row.split(/(?<=^| )\|(?= |$)/)) {
    const isInCode = (cells.at(-1) ?? "").split("`").length % 2 === 0;
    cells.push(isInCode ? `${cells.pop()}|${piece}` : piece);
  }
  return cells.map((cell) => cell.trim());
}

/** Viewers drop surplus cells, and the citation with them. */
function fitted(cells: string[], width: number): string[] {
  return cells.length <= width ? cells : [...cells.slice(0, width - 1), cells.slice(width - 1).join(" | ")];
}

function fenced({ code, language }: NonNullable<QuoteLocation["example"]>): string {
  const longest = Math.max(2, ...(code.match(/`+/g) ?? []).map((run) => run.length));
  const fence = "`".repeat(longest + 1);
  return `${fence}${language}\n${code.replace(/^\n+/, "").trimEnd()}\n${fence}`;
}
