// The one shape in which a report is cleaned, revised and drawn. It has no place for markup or images,
// so whatever passes through it cannot carry them.
import type { Evidence } from "../../state/result.js";

interface Placed {
  bold?: boolean;
  italic?: boolean;
  /** The position, in the report's list, of the claim that it belongs to. */
  claim?: number;
}

export interface TextRun extends Placed {
  kind: "text" | "code";
  text: string;
  /** Only code sets this, and never from a draft. */
  href?: string;
}

export interface CitationRun extends Placed {
  kind: "citation";
  id: number;
  /** The source's words, with the claim that each was found for. */
  passages?: (Evidence & { claim?: number })[];
}

/** A note after a claim, on how well it stands. Reasoning is so frequent that only its sign is shown. */
export interface MarkRun extends Placed {
  kind: "mark";
  tone: "doubtful" | "unchecked" | "agreed" | "reasoning";
  text: string;
}

export type Inline = TextRun | CitationRun | MarkRun;

/** `Text` is a line's runs, or its Markdown while that is still unread. */
export type Node<Text = Inline[]> =
  | { kind: "heading"; level: number; text: Text }
  | { kind: "paragraph"; text: Text }
  | { kind: "code"; language: string; code: string }
  | { kind: "quote"; children: Node<Text>[] }
  | { kind: "list"; start?: number; items: Node<Text>[][] }
  | { kind: "table"; header: Text[]; rows: Text[][] };

/** Converts every line of text, in reading order. */
export function mapText<From, To>(nodes: Node<From>[], convert: (text: From) => To): Node<To>[] {
  const cells = (row: From[]): To[] => row.map((cell) => convert(cell));
  return nodes.map((node) => {
    switch (node.kind) {
      case "code":
        return node;
      case "quote":
        return { ...node, children: mapText(node.children, convert) };
      case "list":
        return { ...node, items: node.items.map((item) => mapText(item, convert)) };
      case "table":
        return { ...node, header: cells(node.header), rows: node.rows.map(cells) };
      default:
        return { ...node, text: convert(node.text) };
    }
  });
}

/** Every line of text, in reading order. */
export function linesOf<Text>(nodes: Node<Text>[]): Text[] {
  const lines: Text[] = [];
  mapText(nodes, (text) => lines.push(text));
  return lines;
}

/** Splits a list into stretches of neighbours that share a key. */
export function stretches<Item>(items: Item[], keyOf: (item: Item) => unknown): [Item, ...Item[]][] {
  const found: [Item, ...Item[]][] = [];
  for (const item of items) {
    const last = found.at(-1);
    if (last && keyOf(last[0]) === keyOf(item)) last.push(item);
    else found.push([item]);
  }
  return found;
}
