import { numeral } from "../numerals.js";
import { type ContentNode, isContentNode } from "./content-nodes.js";

const STYLES = new Map(
  Object.entries({
    "lower-alpha": "a",
    "lower-latin": "a",
    "upper-alpha": "A",
    "upper-latin": "A",
    "lower-roman": "i",
    "upper-roman": "I",
  }),
);

/** Gives the marker of each of a list's items in turn: "-", "3." or "c.". */
export function listMarkers({ name, attributes, children }: ContentNode): (item: ContentNode) => string {
  if (name !== "ol") return () => "-";
  const step = "reversed" in attributes ? -1 : 1;
  const style =
    STYLES.get(/list-style(?:-type)?: ?([\w-]+)/.exec(attributes.style ?? "")?.[1] ?? "") ?? attributes.type;
  let next = wholeNumber(attributes.start) ?? (step < 0 ? children.filter(isContentNode).length : 1);
  return (item) => {
    const number = wholeNumber(item.attributes.value) ?? next;
    next = Math.max(0, number + step);
    return `${numeral(number, style?.match(/^[ai]$/i)?.[0])}.`;
  };
}

function wholeNumber(attribute = ""): number | undefined {
  return /^\d{1,8}$/.test(attribute.trim()) ? Number(attribute) : undefined;
}
