import { oneLine } from "../../text/format.js";
import { markScript, type Script, scriptNamed, spellScripts } from "../../text/inline.js";
import type { XmlElement } from "./xml-tree.js";

/** The paragraphs of DocBook, JATS, TEI and DITA. */
export const PARAGRAPHS = ["p", "para", "simpara"];

/** The text of an element on one line, with its raised and lowered parts spelt out. */
export function lineOf(element: XmlElement | undefined): string {
  const marked = (node: XmlElement | string): string =>
    typeof node === "string" ? node : markScript(node.children.map(marked).join(""), scriptOf(node));
  return oneLine(spellScripts(element?.children.map(marked).join("") ?? ""));
}

export function hasOwnText({ children }: XmlElement): boolean {
  return children.some((child) => typeof child === "string" && child.trim());
}

export function scriptOf({ name, attributes }: XmlElement): Script | undefined {
  return scriptNamed(name) ?? scriptNamed(attributes.rend);
}
