import type { Element } from "domhandler";
import { DomUtils } from "htmlparser2";
import { type Script, scriptNamed } from "../../text/inline.js";

/** The settings of type that change what a text says. */
interface TypeStyle {
  script?: Script;
  font?: string;
}

const MAX_STYLE_SHEETS = 200_000;
const TELLING = /vertical-align: ?(?:su|[-.\d])|top: ?-?0?\.\d+em|font-family: ?["']?(?:symbol|w[ie][nb]g?dings)/i;

/** Gives an element's style, by its attributes and by the plain class rules of the page's own style sheets. */
export function typeStyles(declarations: Element[]): (element: Element) => TypeStyle | undefined {
  const sheets = declarations.filter(({ name }) => name === "style").map((style) => DomUtils.textContent(style));
  const css = sheets.filter((sheet) => sheet.length < MAX_STYLE_SHEETS && TELLING.test(sheet)).join("");
  const byClass = new Map<string, string>();
  for (const rule of css.split("}").filter((text) => TELLING.test(text))) {
    const [selectors = "", style = ""] = rule.split("{").slice(-2);
    for (const selector of selectors.split(",")) byClass.set(selector.trim().replace(/^(?:span)?\./, ""), style);
  }

  return ({ name, attribs: { style = "", face, class: classes } }) => {
    if (!style && !face && (!classes || name !== "span")) return undefined;
    const names = classes?.split(" ") ?? [];
    const rules = [style, ...names.map((one) => byClass.get(one) ?? "")].join(";");
    const position = shiftIn(rules) ?? names.find((one) => /^(?:sup|su(?:per|b)script)$/.test(one));
    const font = /(?:^|[;\s])font-family: ?["']?([^;,"']+)/i.exec(rules)?.[1] ?? face?.split(",")[0];
    return { script: name === "span" || name === "font" ? scriptNamed(position) : undefined, font: font?.trim() };
  };
}

/** "super" or "sub", whether a style says so or moves smaller type off the line. */
function shiftIn(rules: string): string | undefined {
  const named = /vertical-align: ?(super|sub)/i.exec(rules)?.[1];
  if (named || !/font-size: ?(?:0?\.[4-8]\d*em|[4-8]\d%|smaller)/.test(rules)) return named;
  const [, property, minus] = /(?:^|[;\s])(top|vertical-align): ?(-?)(?:0?\.[2-9]\d*em|[2-9]\d%)/.exec(rules) ?? [];
  if (!property) return undefined;
  return (property === "top") === (minus === "-") ? "super" : "sub";
}
