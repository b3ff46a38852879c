import { Parser } from "htmlparser2";
import { checkNesting } from "../limits.js";

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string>;
  children: (XmlElement | string)[];
}

/**
 * Parses XML leniently and returns a nameless element around the whole. Entities that the document
 * declares are never expanded or fetched. An element for which `take` returns true is left out of the tree.
 */
export function parseXml(xml: string, take?: (element: XmlElement) => boolean): XmlElement {
  const top: XmlElement = { name: "", attributes: {}, children: [] };
  const open = [top];
  const parser = new Parser(
    {
      onopentag(name, attributes) {
        checkNesting(open.length);
        open.push({ name: name.slice(name.indexOf(":") + 1), attributes, children: [] });
      },
      ontext(text) {
        const children = open.at(-1)?.children ?? [];
        if (typeof children.at(-1) === "string") children[children.length - 1] += text;
        else children.push(text);
      },
      onclosetag() {
        const element = open.length > 1 ? open.pop() : undefined;
        if (element && !take?.(element)) open.at(-1)?.children.push(element);
      },
    },
    { xmlMode: true },
  );
  parser.end(xml);
  return top;
}

export function elementsOf(parent: XmlElement | undefined, name?: string): XmlElement[] {
  const elements = parent?.children.filter((child) => typeof child !== "string") ?? [];
  return name ? elements.filter((element) => element.name === name) : elements;
}

/** The outermost elements with one of the names below `parent`, in order. */
export function findAll(parent: XmlElement | undefined, ...names: string[]): XmlElement[] {
  const found: XmlElement[] = [];
  const visit = (element: XmlElement | undefined): void => {
    for (const child of elementsOf(element)) {
      if (names.includes(child.name)) found.push(child);
      else visit(child);
    }
  };
  visit(parent);
  return found;
}

export function find(parent: XmlElement | undefined, name: string): XmlElement | undefined {
  for (const child of parent?.children ?? []) {
    const found = typeof child === "string" ? undefined : child.name === name ? child : find(child, name);
    if (found) return found;
  }
  return undefined;
}

/** The element at a path of names, each a child of the one before. */
export function childOf(parent: XmlElement | undefined, ...path: string[]): XmlElement | undefined {
  let element = parent;
  for (const name of path) {
    element = element?.children.find((child): child is XmlElement => typeof child !== "string" && child.name === name);
  }
  return element;
}

/** An attribute, whatever namespace prefix the writer chose. */
export function attributeOf(element: XmlElement | undefined, name: string): string | undefined {
  const attributes = element?.attributes ?? {};
  const suffix = `:${name}`;
  for (const key in attributes) if (key === name || key.endsWith(suffix)) return attributes[key];
  return undefined;
}

export function textOf(node: XmlElement | string | undefined): string {
  return typeof node === "object" ? node.children.map(textOf).join("") : (node ?? "");
}
