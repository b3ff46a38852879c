import { scriptNamed } from "../../../text/inline.js";
import { isOn } from "../office.js";
import { type Paragraph, roleOfStyle, type TextStyle } from "../rich-text.js";
import { attributeOf, childOf, findAll, type XmlElement } from "../xml-tree.js";

/** A setting's own properties and then those of its styles, so that the first that has it decides. */
type Cascade = (XmlElement | undefined)[];

export interface Styles {
  /** A style and those that it is based on. */
  chainOf(id: string | undefined): XmlElement[];
  roleOf(paragraph: XmlElement | undefined): Paragraph["role"];
  textStyleOf(run: XmlElement | undefined, paragraph: XmlElement | undefined): TextStyle;
}

const MAX_CHAIN = 20;
/** Text that is moved by this many half points is raised or lowered. */
const MIN_SHIFT = 4;

export function valueAt(element: XmlElement | undefined, ...path: string[]): string | undefined {
  return attributeOf(childOf(element, ...path), "val");
}

export function settingIn(cascade: Cascade, ...path: string[]): string | undefined {
  return cascade.map((properties) => valueAt(properties, ...path)).find((value) => value !== undefined);
}

export function isSet(cascade: Cascade, name: string): boolean {
  const flag = cascade.map((properties) => childOf(properties, name)).find(Boolean);
  return flag !== undefined && isOn(attributeOf(flag, "val") ?? "1");
}

export function readStyles(part: XmlElement | undefined): Styles {
  const byId = new Map(findAll(part, "style").map((style) => [attributeOf(style, "styleId") ?? "", style]));

  function chainOf(id: string | undefined): XmlElement[] {
    const chain: XmlElement[] = [];
    let style = id ? byId.get(id) : undefined;
    while (style && chain.length < MAX_CHAIN) {
      chain.push(style);
      style = byId.get(valueAt(style, "basedOn") ?? "\0");
    }
    return chain;
  }

  function roleOf(paragraph: XmlElement | undefined): Paragraph["role"] {
    const id = valueAt(paragraph, "pStyle");
    const chain = chainOf(id);
    const named = roleOfStyle(valueAt(chain[0], "name") ?? id);
    const outline = Number(settingIn([paragraph, ...chain.map((style) => childOf(style, "pPr"))], "outlineLvl"));
    return named ?? (outline >= 0 && outline < 9 ? Math.floor(outline) + 1 : undefined);
  }

  function textStyleOf(run: XmlElement | undefined, paragraph: XmlElement | undefined): TextStyle {
    const inherited = (id: string | undefined): Cascade => chainOf(id).map((style) => childOf(style, "rPr"));
    const own = [run, ...inherited(valueAt(run, "rStyle"))];
    const all = [...own, ...inherited(valueAt(paragraph, "pStyle"))];
    const shift = Number(settingIn(own, "position"));
    const shifted = shift >= MIN_SHIFT ? "sup" : shift <= -MIN_SHIFT ? "sub" : undefined;
    const fonts = all.map((properties) => childOf(properties, "rFonts"));
    const named = fonts.find(
      (font) => attributeOf(font, "ascii") ?? attributeOf(font, "asciiTheme") ?? attributeOf(font, "hAnsi"),
    );
    return {
      bold: isSet(own, "b"),
      italic: isSet(own, "i"),
      struck: isSet(all, "strike") || isSet(all, "dstrike"),
      hidden: isSet(all, "vanish"),
      script: scriptNamed(settingIn(all, "vertAlign")) ?? shifted,
      font: attributeOf(named, "ascii") ?? attributeOf(named, "hAnsi"),
    };
  }

  return { chainOf, roleOf, textStyleOf };
}
