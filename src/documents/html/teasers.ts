import { type ContentNode, holds, isContentNode } from "./content-nodes.js";

const MAX_TEASER = 600;
const MIN_SERIES = 3;

/** Cards that point at other pages: a series of like siblings, each short and with a link on a line of its own. */
export function findTeasers(box: ContentNode, found = new Set<ContentNode>()): Set<ContentNode> {
  const blocks = box.children.filter(isContentNode).filter((child) => child.isBlock);
  if (blocks.length >= MIN_SERIES) {
    const cards = blocks.filter(isCard);
    const counts = new Map<string, number>();
    for (const sort of cards.map(sortOf)) counts.set(sort, (counts.get(sort) ?? 0) + 1);
    for (const card of cards) if ((counts.get(sortOf(card)) ?? 0) >= MIN_SERIES) found.add(card);
  }
  for (const block of blocks) if (!found.has(block)) findTeasers(block, found);
  return found;
}

function sortOf({ name, attributes }: ContentNode): string {
  return `${name} ${attributes.class?.trim().split(" ", 1)[0] ?? ""}`;
}

function isCard(box: ContentNode): boolean {
  if (box.text > MAX_TEASER || box.linkText === 0 || box.name === "p" || box.name === "tr") return false;
  return isHeadline(box) || holds(box, (inner) => inner.isBlock && isHeadline(inner));
}

function isHeadline({ text, linkText }: ContentNode): boolean {
  return text >= 15 && linkText > 0.8 * text;
}
