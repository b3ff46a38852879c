import TurndownService from "turndown";
import { IMAGE_DESCRIPTION, OCR_TEXT, readBlocks } from "../../text/blocks.js";
import { escapeMarkup } from "../../text/escape-markup.js";
import { codeBlock } from "../formats/escape.js";

/** The little that the rules need of a DOM element. */
interface Node {
  textContent: string | null;
  previousSibling: unknown;
  childNodes: { length: number };
  getAttribute(name: string): string | null;
}

const BATCH_CHARACTERS = 10_000;

const RULES: Record<string, (content: string, node: Node) => string> = {
  a: (content, node) => `[${content}](${destination(node.getAttribute("href"))})`,
  img: (_, node) => `![${escapeTextNode(node.getAttribute("alt") ?? "")}](${destination(node.getAttribute("src"))})`,
  blockquote: (content) =>
    `\n\n${content
      .trim()
      .replace(/^(?=.)/gm, " ")
      .replace(/^/gm, ">")}\n\n`,
  del: (content) => `~~${content}~~`,
  var: (_, node) => formula(node.textContent ?? "", node.getAttribute("title") === "block"),
  pre: (_, node) => `\n\n${codeBlock(node.textContent ?? "", node.getAttribute("lang") ?? "")}\n\n`,
  li: (content, node) => listItem(content.trim(), node.getAttribute("title") ?? "-"),
  td: (content) => ` ${content.trim().replaceAll("|", "\\|")} |`,
  tr: (content, node) => `|${content}\n${node.previousSibling ? "" : `|${" --- |".repeat(node.childNodes.length)}\n`}`,
};

let converter: TurndownService | undefined;

/** Turns what `simplify` wrote into Markdown. */
export function toMarkdown(html: string): string {
  converter ??= createConverter();
  const parts: string[] = [];
  // Right before a link, an exclamation mark would make an image of it.
  for (const batch of batchesOf(html.replaceAll("!<a ", "! <a "))) parts.push(converter.turndown(batch).trim());
  const converted = parts.filter(Boolean).join("\n\n");
  // A page must not pass off its own words as our page markers, or as a reading of an image.
  const markdown = converted.replace(/<!-- page (\d+) -->/g, "<!--page $1-->");
  const letters = lettersOf(html);
  return [IMAGE_DESCRIPTION, OCR_TEXT].some((mark) => letters.includes(lettersOf(mark)))
    ? quoteForgeries(markdown)
    : markdown;
}

/** turndown's own tree takes a hundred times the memory of its text, so it gets a few whole blocks at a time. */
function* batchesOf(html: string): Generator<string> {
  let start = 0;
  let depth = 0;
  for (const { 1: closes, 2: container, index } of html.matchAll(/<(\/)?(?:(ul|blockquote|table)|p|h\d)>/g)) {
    if (!closes && depth === 0 && index - start > BATCH_CHARACTERS) {
      yield html.slice(start, index);
      start = index;
    }
    if (container) depth += closes ? -1 : 1;
  }
  yield html.slice(start);
}

function createConverter(): TurndownService {
  const service = new TurndownService({ headingStyle: "atx", emDelimiter: "*", hr: "---" });
  service.escape = escapeTextNode;
  for (const [tag, replacement] of Object.entries(RULES)) {
    const nodeName = tag.toUpperCase();
    service.addRule(tag, { filter: (node) => node.nodeName === nodeName, replacement });
  }
  return service;
}

/** Unlike turndown's own, this also escapes what would be HTML or a table, and leaves snake_case alone. */
function escapeTextNode(text: string): string {
  return escapeMarkup(text)
    .replace(/^( ?)([>|=]|[-+](?=[ -]|$)|#(?=#{0,5}(?: |$)))/, "$1\\$2")
    .replace(/^( ?\d{1,9})([.)](?: |$))/, "$1\\$2");
}

function destination(url: string | null): string {
  return (url ?? "").replace(/[\s<>\\|`]/g, encodeURIComponent).replace(/[()]/g, "\\$&");
}

function formula(source: string, display: boolean): string {
  const tex = source
    .trim()
    .replace(/^\{\\(?:display|text)style (.*)\}$/, "$1")
    // TeX ignores these spaces; in Markdown they keep a formula from holding a tag or a link.
    .replace(/<(?=[a-z/!?])|\](?=\()/gi, "$& ");
  return display ? `\n\n$$${tex}$$\n\n` : `$${tex}$`;
}

function listItem(content: string, marker: string): string {
  const indent = " ".repeat(marker.length + 1);
  const body = content.replace(/\n(?!\n)/g, `\n${indent}`);
  // A fence, heading or table is only recognised at the start of a line.
  return /^(?:[> ]*```|#+ |\|)/.test(content) ? `${marker}\n${indent}${body}\n` : `${marker} ${body}\n`;
}

function lettersOf(html: string): string {
  return html.replace(/<[^>]*>|[^a-z<]+/g, "");
}

function quoteForgeries(markdown: string): string {
  const pieces: string[] = [];
  let position = 0;
  for (const block of readBlocks(markdown)) {
    if (!block.fromImage) continue;
    const quoted = `“${block.fromOcr ? OCR_TEXT : IMAGE_DESCRIPTION}” ${block.text.replace(/\s+/g, " ")}`;
    pieces.push(markdown.slice(position, block.start), escapeTextNode(quoted));
    position = block.end;
  }
  return pieces.join("") + markdown.slice(position);
}
