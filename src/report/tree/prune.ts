import type { Inline, Node } from "./nodes.js";
import { tidy, withoutRuns, wordsOf } from "./runs.js";

/** Takes runs out, then whatever that leaves with nothing to say: an item, a table, its lead-in, a section. */
export function prune(nodes: Node[], unwanted: (run: Inline) => boolean = () => false): Node[] {
  return withoutEmptySections(pruneBlocks(nodes, unwanted));
}

function pruneBlocks(nodes: Node[], unwanted: (run: Inline) => boolean): Node[] {
  const pruned = nodes.map((node) => pruneNode(node, unwanted));
  return pruned.flatMap((node, i) => {
    if (!node) return [];
    const [before, after] = [nodes[i - 1], nodes[i + 1]];
    const leadsNowhere = after && !pruned[i + 1] && isLeadIn(node);
    const creditsNothing = before && !pruned[i - 1] && node.kind === "paragraph" && !wordsOf(node.text);
    return leadsNowhere || creditsNothing ? [] : node;
  });
}

function pruneNode(node: Node, unwanted: (run: Inline) => boolean): Node | undefined {
  const cut = (runs: Inline[]): Inline[] => tidy(withoutRuns(runs, unwanted));
  switch (node.kind) {
    case "code":
      return node.code.trim() ? node : undefined;
    case "quote": {
      const children = pruneBlocks(node.children, unwanted);
      return children.length > 0 ? { ...node, children } : undefined;
    }
    case "list": {
      const items = node.items.map((item) => pruneBlocks(item, unwanted)).filter((item) => item.length > 0);
      return items.length > 0 ? { ...node, items } : undefined;
    }
    case "table": {
      const rows = node.rows.map((row) => row.map(cut)).filter((row) => row.some(wordsOf));
      return rows.length > 0 ? { ...node, header: node.header.map(cut), rows } : undefined;
    }
    default: {
      const text = cut(node.text);
      const isSpent = node.text.some(unwanted) && (!/[\p{L}\p{N}]/u.test(wordsOf(text)) || isLabel(text));
      return text.length === 0 || isSpent ? undefined : { ...node, text };
    }
  }
}

/** A few bold words that open a paragraph or item, such as "**Speed.**". */
export function isLabel(runs: Inline[]): boolean {
  const isPlainWording = (run: Inline): boolean =>
    run.kind !== "citation" && !run.bold && /[\p{L}\p{N}]/u.test(run.text);
  const words = wordsOf(runs);
  const isShort = words.split(" ").length <= 4 && words.length <= 40 && !/。$/.test(words);
  return isShort && runs.every((run) => run.claim === undefined && run.kind !== "citation" && !isPlainWording(run));
}

export function isLeadIn(node: Node): boolean {
  if (node.kind !== "paragraph" || node.text.some((run) => run.claim !== undefined)) return false;
  return /[:：]$/.test(wordsOf(node.text)) || isLabel(node.text);
}

function withoutEmptySections(nodes: Node[]): Node[] {
  const kept: Node[] = [];
  for (const node of nodes.toReversed()) {
    const next = kept.at(-1);
    const isEmpty = node.kind === "heading" && (!next || (next.kind === "heading" && next.level <= node.level));
    if (!isEmpty) kept.push(node);
  }
  return kept.reverse();
}
