// Claims know their place as offsets, and a parser forgets offsets. So each place is bracketed in the text
// before parsing, and again on writing. The brackets are punctuation, which leaves emphasis beside them intact.
import { type Inline, mapText, type Node } from "./nodes.js";
import { readNodes, readRuns } from "./read-markdown.js";
import { tidy } from "./runs.js";
import { writeNodes } from "./write-markdown.js";

export interface Span {
  start: number;
  end: number;
}

const BRACKET = /⸌(\d*)⸍/;
const BRACKETS = new RegExp(BRACKET, "g");

/** The quotation marks, bullet or first table bar with which a line opens. */
export const LINE_PREFIX = /^(?:[ \t]*(?:>|[-*+](?=\s)|\d{1,9}[.)](?=\s)))*[ \t]*(?:\|[ \t]*)?/;

/** A body as nodes, each run knowing which of the spans it lies in. */
export function readClaimedBody(body: string, spans: (Span | undefined)[]): Node[] {
  let claim: number | undefined;
  const nodes = mapText(readNodes(bracket(body, spans)).nodes, (text) => {
    const runs = readRuns(text).flatMap((run): Inline[] => {
      if (run.kind === "citation") return [{ ...run, claim }];
      return run.text.split(BRACKET).flatMap((part, i) => {
        if (i % 2 === 0) return { ...run, text: part, claim };
        claim = part ? Number(part) : undefined;
        return [];
      });
    });
    return tidy(runs);
  });
  return nodes.map((node) => (node.kind === "code" ? { ...node, code: node.code.replace(BRACKETS, "") } : node));
}

function bracket(body: string, spans: (Span | undefined)[]): string {
  const text = body.replaceAll("⸌", "‹");
  const places = spans.flatMap((span, position) => (span ? { ...span, position } : []));
  let written = "";
  let from = 0;
  for (const { start, end, position } of places.sort((a, b) => a.start - b.start)) {
    if (start < from || end <= start) continue;
    const claim = text.slice(start, end);
    const prefix = start === 0 || text[start - 1] === "\n" ? (LINE_PREFIX.exec(claim)?.[0] ?? "") : "";
    const words = claim.slice(prefix.length).replace(/(?<!\\)\|$/, "");
    written += `${text.slice(from, start)}${prefix}⸌${position}⸍${words}⸌⸍`;
    from = start + prefix.length + words.length;
  }
  return written + text.slice(from);
}

/** Nodes as a body, and where each claim now stands in it. */
export function writeClaimedBody(nodes: Node[]): { body: string; spans: Map<number, Span> } {
  const written = writeNodes(nodes, { claim: (markdown, position) => `⸌${position}⸍${markdown}⸌⸍` });
  const spans = new Map<number, Span>();
  let body = "";
  let open: Span | undefined;
  for (const [i, part] of written.split(BRACKET).entries()) {
    if (i % 2 === 0) body += part;
    else if (part) {
      open = spans.get(Number(part)) ?? { start: body.length, end: body.length };
      spans.set(Number(part), open);
    } else if (open) open.end = body.length;
  }
  return { body, spans };
}
