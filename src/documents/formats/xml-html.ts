import { escapeAttribute, escapeText } from "entities/escape";
import type { XmlElement } from "./xml-tree.js";

const VOID = /^(?:br|hr|img|col|input|link|meta)$/;

/** XHTML or MathML written again as HTML, without its namespace prefixes. */
export function asHtml(node: XmlElement | string | undefined): string {
  if (typeof node !== "object") return escapeText(node ?? "");
  const attributes = Object.entries(node.attributes).map(([name, value]) => ` ${name}="${escapeAttribute(value)}"`);
  const opening = `<${node.name}${attributes.join("")}>`;
  return VOID.test(node.name) ? opening : `${opening}${node.children.map(asHtml).join("")}</${node.name}>`;
}
