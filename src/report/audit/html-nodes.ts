import { type AnyNode, type Element, isTag, isText } from "domhandler";
import { DomUtils } from "htmlparser2";
import type { Inline, Node } from "../tree/nodes.js";
import { tidy } from "../tree/runs.js";

/** Lets the caller say what an element stands for; undefined leaves it to be read as usual. */
export type Special = (element: Element) => Inline[] | undefined;

const BLOCKS = new Set(
  `address article aside blockquote body br caption center dd details div dl dt fieldset figcaption figure footer form h1
  h2 h3 h4 h5 h6 head header hr li main nav ol p pre section summary table td th tr ul`.split(/\s+/),
);

/** The blocks of an HTML report, with their links. */
export function htmlNodes(children: AnyNode[], special: Special): Node[] {
  const nodes: Node[] = [];
  let line: Inline[] = [];
  const endLine = (): void => {
    const text = tidy(line);
    if (text.length > 0) nodes.push({ kind: "paragraph", text });
    line = [];
  };
  for (const child of children) {
    if (isTag(child) && isBlock(child)) {
      endLine();
      for (const node of special(child) ? [] : blockNodes(child, special)) nodes.push(node);
    } else for (const run of htmlRuns(child, special)) line.push(run);
  }
  endLine();
  return nodes;
}

/** Any other element is part of its sentence, unless it is a wrapper around blocks. */
function isBlock({ name, children }: Element): boolean {
  return BLOCKS.has(name) || DomUtils.existsOne((inner) => inner.name !== "br" && BLOCKS.has(inner.name), children);
}

function blockNodes(element: Element, special: Special): Node[] {
  const { name, children, attribs } = element;
  if (/^h[1-6]$/.test(name)) return [{ kind: "heading", level: Number(name[1]), text: htmlRuns(element, special) }];
  if (name === "pre") return [];
  if (name === "blockquote") return [{ kind: "quote", children: htmlNodes(children, special) }];
  if (name === "ul" || name === "ol") {
    const items = children.filter(isTag).map((item) => htmlNodes([item], special));
    const start = name === "ol" ? Math.abs(Number.parseInt(attribs.start ?? "", 10)) || 1 : undefined;
    return items.some((item) => item.length > 0) ? [{ kind: "list", start, items }] : [];
  }
  // A table without header cells lays out a page rather than data.
  if (name !== "table" || !DomUtils.findOne((cell) => cell.name === "th", children))
    return htmlNodes(children, special);
  const lines = DomUtils.getElementsByTagName("tr", children).filter((row) => !special(row));
  const [header = [], ...rows] = lines.map((row) => row.children.filter(isTag).map((cell) => htmlRuns(cell, special)));
  return [{ kind: "table", header, rows }];
}

export function htmlRuns(node: AnyNode, special: Special): Inline[] {
  if (isText(node)) return [{ kind: "text", text: node.data.replaceAll("\u2060", "") }];
  if (!isTag(node)) return [];
  const given = special(node);
  if (given) return given;
  const { name, attribs } = node;
  if (name === "code") return [{ kind: "code", text: DomUtils.textContent(node) }];
  if (name === "a" && attribs.href)
    return [{ kind: "text", text: DomUtils.textContent(node).trim() || "link", href: attribs.href }];
  const runs = node.children.flatMap((child) => htmlRuns(child, special));
  if (name === "strong" || name === "b") return runs.map((run) => ({ ...run, bold: true }));
  return BLOCKS.has(name) ? [...runs, { kind: "text", text: " " }] : runs;
}
