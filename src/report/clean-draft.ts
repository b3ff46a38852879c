import { splitSentences } from "../text/sentences.js";
import { lineCleaner, type Removed } from "./draft/clean-line.js";
import { withMarksInsideSentences } from "./draft/reasoning-mark.js";
import { withoutReferenceList } from "./draft/reference-list.js";
import { mapText, type Node } from "./tree/nodes.js";
import { isLeadIn, prune } from "./tree/prune.js";
import { readNodes } from "./tree/read-markdown.js";
import { writeNodes } from "./tree/write-markdown.js";

interface DraftRules {
  /** The sources that the writer was shown. */
  sourceIds: number[];
  /** The quotes that it was shown, whose own markers and addresses are not the writer's. */
  quotes?: string[];
  /** The writer ran out of room. */
  cutShort?: boolean;
}

const CHECKBOX = /^([ \t]*(?:[-*+]|\d+[.)]) )\[ \] /gm;
const FINISHED = /(?<!\d)[.!?。！？]["'”’»)」』）*_]*$|[.!?。！？]["'”’»)」』）*_]* ?(?:\[[\d, ]{1,40}\] ?){1,20}$/;

/** Makes a writer's Markdown fit to publish: citations as `[3]` and all real; no links, images, HTML or references. */
export function cleanDraft(
  markdown: string,
  { sourceIds, quotes = [], cutShort = false }: DraftRules,
): { markdown: string; warnings: string[] } {
  const draft = withMarksInsideSentences(unwrap(markdown)).replace(CHECKBOX, "$1☐ ");
  const { nodes, definitions } = readNodes(cutShort ? withoutUnfinishedEnd(draft) : draft);
  const removed: Removed = { citations: new Set(), links: 0 };
  const clean = lineCleaner({ sourceIds, quotes, definitions }, removed);
  const cleaned = prune(demote(mapText(withoutReferenceList(nodes), clean)));
  const finished = cutShort ? prune(cleaned.slice(0, cleaned.findLastIndex((node) => !isLeadIn(node)) + 1)) : cleaned;

  const warnings: string[] = [];
  const dangling = [...removed.citations].join(", ");
  if (dangling) warnings.push(`Removed citations of source numbers that the writer was not given: ${dangling}.`);
  if (removed.links > 0) warnings.push("Removed links or images that the writer added.");
  if (cutShort) warnings.push("A draft was cut short by the model's output limit; it ends at its last whole sentence.");
  return { markdown: writeNodes(finished), warnings };
}

/** Some models think aloud first, or fence their whole reply. */
function unwrap(markdown: string): string {
  const thought = /^\s*<think>/.test(markdown) ? /<\/think>|$/.exec(markdown) : /^<\/think>/m.exec(markdown);
  const reply = (thought ? markdown.slice(thought.index + thought[0].length) : markdown).trim();
  const fence = /^(`{3,})(?:markdown|md)\n/.exec(reply);
  if (!fence?.[1]) return reply;
  return reply.slice(fence[0].length, reply.endsWith(fence[1]) ? -fence[1].length : undefined);
}

function withoutUnfinishedEnd(draft: string): string {
  const lines = draft.split("\n");
  const fences = lines.flatMap((line, i) => (/^[\s>]*(?:```|~~~)/.test(line) ? i : []));
  if (fences.length % 2 === 1) return lines.slice(0, fences.at(-1)).join("\n");
  if (fences.at(-1) === lines.length - 1) return draft;

  const last = lines.at(-1) ?? "";
  if (last.trimStart().startsWith("|")) {
    const isWhole = last.endsWith("|") && last.split("|").length === lines.at(-2)?.split("|").length;
    return isWhole ? draft : lines.slice(0, -1).join("\n");
  }
  const opening = lines.findLastIndex((line) => /^\s*(?:$|[-*+] |\d+[.)] |#)/.test(line));
  const block = lines.slice(Math.max(0, opening)).join("\n");
  // A figure and a dot may be half of "3.5", unless a citation shows that the sentence went on to its end.
  const whole = splitSentences(block).findLast(({ text, end }) => {
    return /\p{L}/u.test(text) && (end < block.length || FINISHED.test(text.slice(-200)));
  });
  return [...lines.slice(0, Math.max(0, opening)), block.slice(0, whole?.end ?? 0)].join("\n");
}

/** The report's own sections are `##`, so a draft's headings go below them. */
function demote(nodes: Node[]): Node[] {
  return nodes.map((node) => {
    if (node.kind === "quote") return { ...node, children: demote(node.children) };
    if (node.kind === "list") return { ...node, items: node.items.map(demote) };
    return node.kind === "heading" ? { ...node, level: Math.max(3, node.level) } : node;
  });
}
