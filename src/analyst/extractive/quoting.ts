import { escapeMarkdown } from "../../report/escape.js";
import type { QuoteLocation } from "../../state/findings.js";
import { splitSentences } from "../../text/sentences.js";
import type { Choice } from "./select.js";

const BARE_BAR = /(?<!\\)\|/g;

/** One passage as Markdown: its sentences in the source's order, each with its citation. */
export function quotePassage(choices: Choice[]): string {
  const [first] = choices;
  if (!first) return "";
  const cite = (text: string): string => `${escapeMarkdown(text)} [${first.source.id}]`;
  const { place, quote } = first.fact;
  if (!place)
    return splitSentences(quote)
      .map(({ text }) => cite(text))
      .join(" ");

  const quotes = new Map<number, { quote: string } & Pick<QuoteLocation, "items" | "example">>();
  for (const { fact } of choices) {
    for (const needed of fact.place?.before ?? [])
      if (!quotes.has(needed.position)) quotes.set(needed.position, needed);
    quotes.set(fact.place?.position ?? 0, { ...fact.place, quote: fact.quote });
  }
  const inOrder = [...quotes].sort(([a], [b]) => a - b).map(([, entry]) => entry);
  if (place.isRow)
    return tableOf(
      inOrder.map((row) => row.quote),
      first.source.id,
    );

  const pieces = inOrder.map(({ quote, items, example }) => {
    const { term = "" } = place;
    const opens = term !== "" && quote.startsWith(term);
    const sentence = opens
      ? `**${escapeMarkdown(term)}**${cite(`x${quote.slice(term.length)}`).slice(1)}`
      : cite(quote);
    const introduced = example ? fenced(example) : items?.map((item) => `- ${cite(item)}`).join("\n");
    return introduced ? `${sentence}\n\n${introduced}\n\n` : `${sentence} `;
  });
  return pieces.join("").trim();
}

function tableOf([header = "", ...rows]: string[], sourceId: number): string {
  const titles = cellsOf(header);
  const lineOf = (cells: string[]): string =>
    cells.map((cell) => escapeMarkdown(cell).replace(BARE_BAR, "\\|")).join(" | ");
  const body = rows.map((row) => `${lineOf(fitted(cellsOf(row), titles.length))} [${sourceId}]`);
  return [lineOf(titles), titles.map(() => "---").join(" | "), ...body].map((line) => `| ${line} |`).join("\n");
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
