import { codeBlock, joinBlocks } from "../escape.js";
import { joinHeader } from "../sheet/header.js";
import { SPANNED } from "../sheet/rows.js";
import { checkCells } from "../table.js";
import { directiveMarkdown, quoted, type Writer } from "./directives.js";
import { type Definitions, inlineMarkdown } from "./inline.js";
import { GRID_RULE, gridTable, type RstTable, SIMPLE_RULE, simpleTable } from "./tables.js";

/** A block's Markdown, and the line after its last. */
type Read = [markdown: string, end: number];

const ADORNMENT = /^([!-/:-@[-`{-~])\1+$/;
const ITEM = /^(?:[-*+•]|(?:\d{1,8}|#|[a-z])[.)]|\((?:\d{1,8}|[a-z#])\))(?: +|$)/;
const FIELD = /^:([^:`\s][^:`]{0,100}):(?: +|$)/;
const DIRECTIVE = /^\.\. +(?:[\w-]+:)?([\w-]+) ?::(?: +(.*))?$/;
const NOTE = /^\.\. +\[([\w#*.-]{1,40})\] ?(.*)/;
/** Deeper blocks are kept as they are written. */
const MAX_DEPTH = 12;

/** Lines of reStructuredText, without trailing spaces or tabs, as Markdown. */
export function blocksMarkdown(source: string[], definitions: Definitions, warn: Writer["warn"]): string {
  const inline = (text: string): string => inlineMarkdown(text, definitions);
  const writer: Writer = { blocks, inline, table, warn };
  // A heading's level is given by the order in which the styles of underlining first appear.
  const styles: string[] = [];
  let depth = 0;

  function blocks(lines: string[]): string {
    if (depth > MAX_DEPTH) return codeBlock(lines.join("\n"));
    depth++;
    const written: string[] = [];
    for (let at = 0; at < lines.length; ) {
      const [markdown, end] = lines[at] ? (titleAt(lines, at) ?? blockAt(lines, at)) : ["", at + 1];
      written.push(markdown);
      at = Math.max(end, at + 1);
    }
    depth--;
    return joinBlocks(written);
  }

  function titleAt(lines: string[], at: number): Read | undefined {
    const isOverlined = ADORNMENT.test(lines[at] ?? "");
    const [text = "", under = ""] = lines.slice(at + Number(isOverlined), at + 3);
    const fits = ADORNMENT.test(under) && under.length >= Math.min(4, text.length) && (isOverlined || /^\S/.test(text));
    if (!text || !fits) return undefined;
    const style = `${isOverlined}${under[0]}`;
    if (!styles.includes(style)) styles.push(style);
    return [`${"#".repeat(Math.min(6, styles.indexOf(style) + 1))} ${inline(text)}`, at + 2 + Number(isOverlined)];
  }

  function blockAt(lines: string[], at: number): Read {
    const line = lines[at] ?? "";
    const until = (isEnd: (line: string, index: number) => boolean): number => {
      let end = at + 1;
      while (end < lines.length && !isEnd(lines[end] ?? "", end)) end++;
      return end;
    };
    if (GRID_RULE.test(line) || line.startsWith(">>>") || SIMPLE_RULE.test(line)) {
      const isSimple = SIMPLE_RULE.test(line);
      const end = until((next, index) => !next && (!isSimple || SIMPLE_RULE.test(lines[index - 1] ?? "")));
      const own = lines.slice(at, end);
      checkCells(own.length * line.length);
      return [
        line.startsWith(">>>") ? codeBlock(own.join("\n")) : table(isSimple ? simpleTable(own) : gridTable(own)),
        end,
      ];
    }
    if (line.length > 3 && ADORNMENT.test(line)) return ["---", at + 1];
    if (line.startsWith(" ")) {
      const [body, end] = indentedFrom(lines, at);
      return [quoted(blocks(body)), end];
    }
    const marker = (FIELD.exec(line) ?? ITEM.exec(line))?.[0];
    const next = lines[at + 1] ?? "";
    const isItem = marker && (!/^\S/.test(next) || FIELD.test(next) || ITEM.test(next));
    if (isItem || /^(?:\.\.|__)(?: |$)/.test(line)) {
      const [body, end] = indentedFrom(lines, at + 1, ITEM.exec(line)?.[0].length);
      return [isItem ? item(marker, [line.slice(marker.length), ...body], lines, at) : explicit(line, body), end];
    }
    const end = until((following) => !/^\S/.test(following));
    return paragraph(lines, at, end);
  }

  function paragraph(lines: string[], at: number, end: number): Read {
    const own = lines.slice(at, end).map((line) => line.replace(/^\|(?: |$)/, ""));
    const text = own.join(" ");
    const isFields = own.length > 1 && own.every((line) => /^[A-Z][\w-]*:(?: |$)/.test(line));
    const line = (source: string): string => inline(source).replace(/^(?:#|[>|]|[-+] )/, "\\$&");
    if (isFields) return [own.map((field) => `- ${inline(field)}`).join("\n"), end];
    const isTerm = own.length === 1 && lines[end]?.startsWith(" ");
    if (!text.endsWith("::") && !isTerm) return [line(text), end];
    const [body, after] = indentedFrom(lines, end);
    if (!text.endsWith("::")) return [joinBlocks([`**${inline(text)}**`, blocks(body)]), after];
    const code = body.join("\n").replace(/^\n+/, "");
    return [joinBlocks([line(text.replace(/(?:^| )::$|(?<=:):$/, "")), code && codeBlock(code)]), after];
  }

  let count = { lines: source, at: -1, number: 0 };
  function item(written: string, body: string[], lines: string[], at: number): string {
    const label = written.trim();
    const follows = count.lines === lines && lines.slice(count.at + 1, at).every((line) => !/^\S/.test(line));
    const number = label.includes("#") ? (follows ? count.number : 0) + 1 : Number(/^\(?(\d+)/.exec(label)?.[1]);
    const marker = Number.isNaN(number) ? "- " : `${number}. `;
    const prefix = marker === "- " && label.length > 1 ? `${label.replace(/^:/, "")} ` : "";
    const markdown = (prefix && `${inline(prefix)} `) + blocks(body);
    count = { lines, at, number: number || 0 };
    // A fence or a table is only recognised at the start of a line.
    return (
      marker +
      (/^(?:```|\|)/.test(markdown) ? `\n${markdown}` : markdown).replace(/\n(?=.)/g, `\n${" ".repeat(marker.length)}`)
    );
  }

  /** A directive or a footnote. Targets, substitutions and comments show nothing. */
  function explicit(line: string, body: string[]): string {
    const [, name, argument = ""] = DIRECTIVE.exec(line) ?? [];
    if (name) return directiveMarkdown(name.toLowerCase(), argument, body, writer);
    const [, label, text] = NOTE.exec(line) ?? [];
    return label ? blocks([`[${label}] ${text}`, ...body]) : "";
  }

  function table({ rows, headerRows }: RstTable): string {
    const cells = rows.map((row) =>
      row.map((cell) =>
        cell === SPANNED ? cell : inline(cell.replace(/^\s*\.\. [\w:-]+::/, "")).replaceAll("|", "\\|"),
      ),
    );
    const width = cells.reduce((most, row) => Math.max(most, row.length), 0);
    checkCells(width * cells.length);
    const line = (row: string[]): string =>
      `| ${Array.from({ length: width }, (_, at) => row[at]?.trim() ?? "").join(" | ")} |`;
    const count = Math.min(Math.max(0, headerRows), 10);
    const header = count > 0 ? joinHeader(cells.slice(0, count)) : [];
    return width === 0 ? "" : [header, Array(width).fill("---"), ...cells.slice(count)].map(line).join("\n");
  }

  return blocks(source);
}

/** The indented lines from `start` on, moved left by no more than `limit`, and the line after them. */
function indentedFrom(lines: string[], start: number, limit = Infinity): [string[], number] {
  let end = start;
  let indent = limit;
  for (let at = start; at < lines.length && !/^\S/.test(lines[at] ?? ""); at++) {
    if (!lines[at]) continue;
    indent = Math.min(indent, lines[at]?.search(/\S/) ?? 0);
    end = at + 1;
  }
  return [lines.slice(start, end).map((line) => line.slice(indent)), end];
}
