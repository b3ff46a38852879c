import MarkdownIt, { type Token } from "markdown-it";
import type { Inline, Node } from "./nodes.js";
import { printable } from "./runs.js";

/** Link definitions, by their label in upper case. */
export type Definitions = Record<string, { href: string; title: string }>;

type Parser = InstanceType<typeof MarkdownIt>;
let parsers: { blocks: Parser; closed: Parser; open: Parser } | undefined;

function parser(name: "blocks" | "closed" | "open"): Parser {
  // Without `text_join` an escaped bracket stays a token of its own, and so is never read as a citation.
  parsers ??= {
    blocks: anyLink(new MarkdownIt().disable("inline")),
    closed: new MarkdownIt().disable(["text_join", "link", "image", "autolink"]),
    open: anyLink(new MarkdownIt({ html: true }).disable("text_join")),
  };
  return parsers[name];
}

/** A link must be recognised to be removed or followed, whatever its scheme. These parsers never render. */
function anyLink(markdownIt: Parser): Parser {
  markdownIt.validateLink = () => true;
  return markdownIt;
}

/** The blocks of any Markdown, their text still unread. Rules between blocks are dropped. */
export function readNodes(markdown: string): { nodes: Node<string>[]; definitions: Definitions } {
  const found: { references?: Definitions } = {};
  const tokens = parser("blocks").parse(printable(markdown.replace(/\r\n?/g, "\n")), found);
  return { nodes: nest(tokens[Symbol.iterator]()).flatMap(toNode), definitions: found.references ?? {} };
}

interface Branch {
  token: Token;
  children: Branch[];
}

function nest(tokens: Iterator<Token>): Branch[] {
  const branches: Branch[] = [];
  for (let next = tokens.next(); !next.done && next.value.nesting >= 0; next = tokens.next()) {
    branches.push({ token: next.value, children: next.value.nesting > 0 ? nest(tokens) : [] });
  }
  return branches;
}

function toNode({ token, children }: Branch): Node<string> | [] {
  const textOf = (branches: Branch[]): string => branches[0]?.token.content ?? "";
  switch (token.type) {
    case "heading_open":
      return { kind: "heading", level: Number(token.tag.slice(1)), text: textOf(children) };
    case "paragraph_open":
      return { kind: "paragraph", text: textOf(children) };
    case "fence":
    case "code_block":
      return { kind: "code", language: /^[\w+#-]*/.exec(token.info.trim())?.[0] ?? "", code: token.content.trimEnd() };
    case "blockquote_open":
      return { kind: "quote", children: children.flatMap(toNode) };
    case "bullet_list_open":
    case "ordered_list_open": {
      const start = token.tag === "ol" ? Number(token.attrGet("start") ?? 1) : undefined;
      return { kind: "list", start, items: children.map((item) => item.children.flatMap(toNode)) };
    }
    case "table_open": {
      const lines = children.flatMap((part) => part.children);
      const [header = [], ...rows] = lines.map((line) => line.children.map((cell) => textOf(cell.children)));
      return { kind: "table", header, rows };
    }
    default:
      return [];
  }
}

/** A line's tokens, with its links, images and HTML recognised. */
export function openTokens(text: string, definitions: Definitions = {}): Token[] {
  return parser("open").parseInline(text, { references: definitions })[0]?.children ?? [];
}

/** Tokens as runs. `readText` gets each stretch of unescaped text; all but text, code and emphasis is dropped. */
export function toRuns(tokens: Token[], readText: (text: string) => Inline[]): Inline[] {
  let bold = 0;
  let italic = 0;
  return tokens.flatMap((token) => {
    if (token.tag === "strong") bold += token.nesting;
    if (token.tag === "em") italic += token.nesting;
    return runsOf(token, readText).map((run) => ({ ...run, bold: bold > 0, italic: italic > 0 }));
  });
}

function runsOf({ type, content }: Token, readText: (text: string) => Inline[]): Inline[] {
  if (type === "text") return readText(content);
  if (type === "text_special") return [{ kind: "text", text: content }];
  if (type === "code_inline") return [{ kind: "code", text: content }];
  return type.endsWith("break") ? [{ kind: "text", text: " " }] : [];
}

/** A line of a report's body, in which `[3]` cites and links and HTML are mere text. */
export function readRuns(text: string): Inline[] {
  return toRuns(parser("closed").parseInline(text, {})[0]?.children ?? [], (words) =>
    words.split(/\[(\d{1,4})\]/).flatMap((part, i): Inline | [] => {
      if (i % 2 === 1) return { kind: "citation", id: Number(part) };
      return part ? { kind: "text", text: part } : [];
    }),
  );
}
