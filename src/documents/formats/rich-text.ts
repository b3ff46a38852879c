import { escapeAttribute, escapeText } from "entities/escape";
import type { Script } from "../../text/inline.js";
import { asShownIn } from "../symbol-fonts.js";

// Word processors' files are all written as this small HTML, which the page reader turns into Markdown.

export interface TextStyle {
  bold?: boolean;
  italic?: boolean;
  struck?: boolean;
  hidden?: boolean;
  script?: Script;
  font?: string;
}

export interface Paragraph {
  html: string;
  /** A heading's level, or what else its style makes of it. */
  role?: number | "quote" | "code" | "contents";
  /** Its depth in a list, from 0, and its number as shown. A bullet has no label. */
  item?: { level: number; label?: string };
}

export interface TableCell {
  html: string;
  columns?: number;
  rows?: number;
  isHeader?: boolean;
}

export function runHtml(text: string, { bold, italic, struck, script, font }: TextStyle): string {
  const tags = [bold && "b", italic && "i", struck && "s", script].filter(Boolean);
  return text && tags.reduce<string>((html, tag) => `<${tag}>${html}</${tag}>`, escapeText(asShownIn(font, text)));
}

export function linkHtml(html: string, address: string | undefined): string {
  return address && html ? `<a href="${escapeAttribute(address)}">${html}</a>` : html;
}

export function formulaHtml(tex: string): string {
  return tex.trim() && `<math alttext="${escapeAttribute(tex)}"></math>`;
}

/** What the name of a paragraph style says of it. Files keep these names in English in every language. */
export function roleOfStyle(name = ""): Paragraph["role"] {
  const level = /^heading ?([1-9])$/i.exec(name)?.[1];
  if (level || /^title$/i.test(name)) return Number(level ?? 1);
  if (/^(?:toc|contents) ?\d$/i.test(name)) return "contents";
  if (/^(?:quote|quotations)$/i.test(name)) return "quote";
  return /^(?:code|source ?code|html preformatted|preformatted text)$/i.test(name) ? "code" : undefined;
}

export function tableHtml(rows: TableCell[][]): string {
  const cellHtml = ({ html, columns = 1, rows = 1, isHeader }: TableCell): string =>
    `<${isHeader ? "th" : "td"} colspan="${columns}" rowspan="${rows}">${html}`;
  return `<table>${rows.map((cells) => `<tr>${cells.map(cellHtml).join("")}`).join("")}</table>`;
}

/** Paragraphs, and tables already written, in order. Neighbouring items become lists. */
export function blocksHtml(blocks: (Paragraph | string)[]): string {
  const open: string[] = [];
  const closeTo = (depth: number): string =>
    open
      .splice(depth)
      .reverse()
      .map((tag) => `</${tag}>`)
      .join("");

  function write(block: Paragraph | string): string {
    if (typeof block === "string") return closeTo(0) + block;
    const { html, role, item } = block;
    if (role === "contents" || (!html.trim() && role !== "code")) return "";
    const number = /^(\d{1,8})\.$/.exec(item?.label ?? "")?.[1];
    // Markdown cannot number an item "(a)" or "2.1", so such a label stays as text.
    if (!item || typeof role === "number" || (item.label && !number)) return closeTo(0) + paragraphHtml(block);
    const tag = number ? "ol" : "ul";
    const depth = Math.min(item.level, open.length);
    const closing = closeTo(open[depth] === tag ? depth + 1 : depth);
    const opening = open.length > depth ? "" : `<${tag}>`;
    open[depth] = tag;
    return `${closing}${opening}<li${number ? ` value="${number}"` : ""}>${html}`;
  }
  return (blocks.map(write).join("") + closeTo(0))
    .replaceAll("</pre><pre>", "\n")
    .replaceAll("</blockquote><blockquote>", "<p>");
}

function paragraphHtml({ html, role, item }: Paragraph): string {
  const labelled = item?.label ? `${escapeText(item.label)} ${html}` : html;
  const tag = typeof role === "number" ? `h${Math.min(role, 6)}` : { quote: "blockquote", code: "pre" }[role as string];
  return `<${tag ?? "p"}>${labelled}</${tag ?? "p"}>`;
}

/** Footnotes are numbered in the order met, and listed after the text. */
export function noteList(): { add(html: string): string; html(): string } {
  const notes: string[] = [];
  return {
    add: (html) => ` (note ${notes.push(html)})`,
    html: () => (notes.length > 0 ? `<ol>${notes.map((note) => `<li>${note}</li>`).join("")}</ol>` : ""),
  };
}
