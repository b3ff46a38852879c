import { type Script, scriptNamed } from "../../../text/inline.js";
import { type Paragraph, roleOfStyle, type TextStyle } from "../rich-text.js";
import { attributeOf, childOf, elementsOf, findAll, type XmlElement } from "../xml-tree.js";

export interface Styles {
  /** A property of an element's style, or of one that it is based on. */
  propertyOf(element: XmlElement, group: string, name: string): string | undefined;
  textStyleOf(element: XmlElement, outer: TextStyle): TextStyle;
  roleOf(paragraph: XmlElement): Paragraph["role"];
  /** The rules of a list style by its name, or of the numbering of headings. */
  listStyle(name: string): XmlElement | undefined;
}

export const OUTLINE = "\0outline";
const MAX_CHAIN = 20;
const FAMILIES = new Map(
  Object.entries({ p: "paragraph", h: "paragraph", span: "text", a: "text", page: "drawing-page" }),
);

/** A later tree's styles replace those of an earlier one that have the same name. */
export function readStyles(trees: XmlElement[]): Styles {
  const all = (name: string): XmlElement[] =>
    trees
      .flatMap((tree) => findAll(tree, "styles", "automatic-styles", "font-face-decls"))
      .flatMap((list) => elementsOf(list, name));
  const nameOf = (element: XmlElement | undefined): string => attributeOf(element, "name") ?? "";
  const styles = new Map(all("style").map((style) => [`${attributeOf(style, "family")} ${nameOf(style)}`, style]));
  const fonts = new Map(all("font-face").map((font) => [nameOf(font), attributeOf(font, "font-family")]));
  const lists = new Map([
    ...all("list-style").map((style) => [nameOf(style), style] as const),
    ...all("outline-style").map((style) => [OUTLINE, style] as const),
  ]);

  function chainOf(element: XmlElement): XmlElement[] {
    const family = FAMILIES.get(element.name) ?? element.name;
    const chain: XmlElement[] = [];
    let style = styles.get(`${family} ${attributeOf(element, "style-name")}`);
    while (style && chain.length < MAX_CHAIN) {
      chain.push(style);
      style = styles.get(`${family} ${attributeOf(style, "parent-style-name")}`);
    }
    return chain;
  }

  const propertyIn = (chain: XmlElement[], group: string, name: string): string | undefined =>
    chain.map((style) => attributeOf(childOf(style, `${group}-properties`), name)).find(Boolean);

  function textStyleOf(element: XmlElement, outer: TextStyle): TextStyle {
    const chain = chainOf(element);
    if (chain.length === 0) return outer;
    const text = (name: string): string | undefined => propertyIn(chain, "text", name);
    const flag = (name: string, on: RegExp): boolean | undefined =>
      text(name) ? on.test(text(name) ?? "") : undefined;
    const position = text("text-position");
    const font = fonts.get(text("font-name") ?? "") ?? text("font-name") ?? text("font-family");
    return {
      bold: flag("font-weight", /bold|[6-9]00/) ?? outer.bold,
      italic: flag("font-style", /italic/) ?? outer.italic,
      struck: flag("text-line-through-style", /^(?!none)/) ?? outer.struck,
      hidden: flag("display", /none/) ?? outer.hidden,
      script: position ? scriptAt(position) : outer.script,
      font: font?.replaceAll("'", "") ?? outer.font,
    };
  }

  return {
    propertyOf: (element, group, name) => propertyIn(chainOf(element), group, name),
    textStyleOf,
    roleOf(paragraph) {
      const names = [attributeOf(paragraph, "style-name"), ...chainOf(paragraph).map(nameOf)];
      return names.map((name) => roleOfStyle(name?.replaceAll("_20_", " "))).find(Boolean);
    },
    listStyle: (name) => lists.get(name),
  };
}

/** `position` is such as "super 58%" or "-33% 58%". */
function scriptAt(position: string): Script | undefined {
  const rise = Number.parseFloat(position);
  return scriptNamed(position.split(" ")[0]) ?? (rise > 10 ? "sup" : rise < -5 ? "sub" : undefined);
}
