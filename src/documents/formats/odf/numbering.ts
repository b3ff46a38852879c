import { numeral } from "../../numerals.js";
import { attributeOf, elementsOf, type XmlElement } from "../xml-tree.js";

/** One list with those that continue it, or the headings of a document. */
export interface Counter {
  style: XmlElement | undefined;
  counts: number[];
}

const MAX_LEVEL = 9;

/** Counts an item at a level from 0, and gives its label. A bullet has none. */
export function nextLabel({ style, counts }: Counter, depth: number, startValue?: string): string | undefined {
  const level = Math.min(depth, MAX_LEVEL);
  const ruleAt = (at: number): XmlElement | undefined =>
    elementsOf(style).find((rule) => Number(attributeOf(rule, "level")) === at + 1);
  const startAt = (at: number): number => Number(attributeOf(ruleAt(at), "start-value") ?? 1) || 0;
  counts.length = level + 1;
  counts[level] = startValue === undefined ? (counts[level] ?? startAt(level) - 1) + 1 : Number(startValue) || 0;

  const setting = (name: string): string => attributeOf(ruleAt(level), name)?.slice(0, 100) ?? "";
  if (!setting("num-format")) return undefined;
  const numbers = Array.from({ length: level + 1 }, (_, at) => {
    counts[at] ??= startAt(at);
    const format = attributeOf(ruleAt(at), "num-format");
    return format && numeral(counts[at], format.split(",")[0]);
  });
  const shown = numbers.slice(-Math.max(1, Number(setting("display-levels")) || 1));
  return (setting("num-prefix") + shown.filter(Boolean).join(".") + setting("num-suffix")).trim();
}
