import { markScript, spellScripts } from "../../text/inline.js";
import { asShownIn } from "../symbol-fonts.js";
import { officeTex } from "./office-maths.js";
import { childOf, elementsOf, findAll, textOf, type XmlElement } from "./xml-tree.js";

/** A paragraph on a slide, in a text box, a chart or a diagram. */
export function paragraphText(paragraph: XmlElement): string {
  return spellScripts(findAll(paragraph, "r", "fld", "br", "oMath").map(runText).join("")).trim();
}

export function linesOf(element: XmlElement | undefined): string[] {
  return findAll(element, "p").map(paragraphText).filter(Boolean);
}

function runText(run: XmlElement): string {
  if (run.name === "br") return " ";
  if (run.name === "oMath") return `$${officeTex(run)}$`;
  const style = childOf(run, "rPr");
  const fontFor = (script: string): string | undefined => childOf(style, script)?.attributes.typeface;
  const text = elementsOf(run, "t")
    .map(textOf)
    .join("")
    .replace(/[\uF020-\uF0FF]+/g, (signs) => asShownIn(fontFor("sym"), signs));
  const rise = Number.parseFloat(style?.attributes.baseline ?? "");
  return markScript(asShownIn(fontFor("latin"), text), rise > 0 ? "sup" : rise < 0 ? "sub" : undefined);
}
