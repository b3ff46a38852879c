import { numeral } from "../../numerals.js";
import { asShownIn } from "../../symbol-fonts.js";
import type { Paragraph } from "../rich-text.js";
import { attributeOf, childOf, elementsOf, findAll, type XmlElement } from "../xml-tree.js";
import { isSet, type Styles, settingIn, valueAt } from "./styles.js";

/** Counts a paragraph, given by its properties, and says how it is listed. Call it for each in order. */
export type Numbering = (paragraph: XmlElement | undefined) => Paragraph["item"];

const LEVELS = 9;
const NUMERALS = new Map(
  Object.entries({
    lowerLetter: "a",
    upperLetter: "A",
    lowerRoman: "i",
    upperRoman: "I",
    decimalZero: "01",
    decimalEnclosedCircle: "①",
    chineseCounting: "一",
    chineseCountingThousand: "一",
    japaneseCounting: "一",
    taiwaneseCountingThousand: "一",
  }),
);

/** Word stores no numbers, only the rules by which it counts. */
export function readNumbering(part: XmlElement | undefined, styles: Styles): Numbering {
  const index = (name: string, key: string): Map<string | undefined, XmlElement> =>
    new Map(findAll(part, name).map((element) => [attributeOf(element, key), element]));
  const [lists, definitions] = [index("num", "numId"), index("abstractNum", "abstractNumId")];
  // Lists with one definition count on from each other, unless one says where it starts.
  const counters = new Map<XmlElement, (number | undefined)[]>();
  const restarted = new Set<XmlElement>();

  function definitionOf(list: XmlElement | undefined): XmlElement | undefined {
    const own = definitions.get(valueAt(list, "abstractNumId"));
    const linked = valueAt(styles.chainOf(valueAt(own, "numStyleLink"))[0], "pPr", "numPr", "numId");
    return (linked && definitions.get(valueAt(lists.get(linked), "abstractNumId"))) || own;
  }

  return (paragraph) => {
    const styleId = valueAt(paragraph, "pStyle");
    const cascade = [paragraph, ...styles.chainOf(styleId).map((style) => childOf(style, "pPr"))];
    const id = settingIn(cascade, "numPr", "numId");
    if (!id || id === "0") return undefined;
    const list = lists.get(id);
    const definition = definitionOf(list);
    const ofStyle = elementsOf(definition, "lvl").find((rule) => styleId && valueAt(rule, "pStyle") === styleId);
    const stated = Number.parseInt(settingIn(cascade, "numPr", "ilvl") ?? attributeOf(ofStyle, "ilvl") ?? "", 10);
    const level = Math.min(Math.max(stated || 0, 0), LEVELS - 1);
    if (!definition) return { level };

    const overrideAt = (depth: number): XmlElement | undefined => atLevel(list, "lvlOverride", depth);
    const ruleAt = (depth: number): XmlElement | undefined =>
      childOf(overrideAt(depth), "lvl") ?? atLevel(definition, "lvl", depth);
    const startAt = (depth: number): number =>
      Number(valueAt(overrideAt(depth), "startOverride") ?? valueAt(ruleAt(depth), "start") ?? 1) || 0;
    const counts = counters.get(definition) ?? [];
    counters.set(definition, counts);
    const override = overrideAt(level);
    if (override && childOf(override, "startOverride") && !restarted.has(override)) {
      restarted.add(override);
      counts[level] = undefined;
    }
    for (let depth = 0; depth < level; depth++) counts[depth] ??= startAt(depth);
    counts[level] = (counts[level] ?? startAt(level) - 1) + 1;
    for (let depth = level + 1; depth < LEVELS; depth++) {
      if (level < Number(valueAt(ruleAt(depth), "lvlRestart") ?? depth)) counts[depth] = undefined;
    }
    return { level, label: labelOf(ruleAt, level, counts) };
  };
}

function atLevel(parent: XmlElement | undefined, name: string, level: number): XmlElement | undefined {
  return elementsOf(parent, name).find((element) => Number(attributeOf(element, "ilvl")) === level);
}

function labelOf(
  ruleAt: (level: number) => XmlElement | undefined,
  level: number,
  counts: (number | undefined)[],
): string | undefined {
  const rule = ruleAt(level);
  const pattern = valueAt(rule, "lvlText")?.slice(0, 100) ?? `%${level + 1}.`;
  if (!rule || valueAt(rule, "numFmt") === "bullet") {
    // A checklist may use boxes for its bullets.
    const bullet = asShownIn(attributeOf(childOf(rule, "rPr", "rFonts"), "ascii"), pattern);
    return /^[☐☑☒✗]$/.test(bullet) ? bullet : undefined;
  }
  const label = pattern.replace(/%([1-9])/g, (_, place: string) => {
    const format = valueAt(ruleAt(Number(place) - 1), "numFmt") ?? "";
    const style = isSet([rule], "isLgl") ? undefined : NUMERALS.get(format);
    return format === "none" ? "" : numeral(counts[Number(place) - 1] ?? 1, style);
  });
  return label.trim() || undefined;
}
