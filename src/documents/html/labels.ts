import { type ContentNode, isContentNode, textOf } from "./content-nodes.js";
import { setOf } from "./tags.js";

const LABELS = setOf("a span time b strong small");
const MAX_ROW = 60;

/** Style sheets set a brand, a name and a price apart with no space between them in the source. */
export function areSeparateLabels(
  left: ContentNode | string,
  right: ContentNode | string,
  parent: ContentNode,
): boolean {
  if (!isContentNode(left) || !isContentNode(right) || left.isBlock || right.isBlock || left.text + right.text > 200)
    return false;
  if (!LABELS.has(left.name) || !LABELS.has(right.name)) return false;
  if (left.name === "a" && right.name === "a") return left.attributes.href !== right.attributes.href;
  const seam = textOf(left).slice(-1) + textOf(right).slice(0, 1);
  if (/^\d\d$/.test(seam)) return isRowOfFacts(parent) && [left, right].every(isStyledValue);
  return /^(?:[\p{Ll}\d:][\p{Lu}\p{Sc}]|\p{Ll}\d)/u.test(seam);
}

/** A year beside a running time must not read as one number. In a sentence, editors split numbers at random. */
function isRowOfFacts({ name, text }: ContentNode): boolean {
  return text < MAX_ROW && name !== "p";
}

/** A counter gives each of its digits an element. */
function isStyledValue({ text, attributes }: ContentNode): boolean {
  return text > 1 && attributes.class !== undefined;
}
