import { type ChildNode, Element, isTag, Text } from "domhandler";
import { decodeHTML, decodeHTMLAttribute } from "entities/decode";
import { Tokenizer } from "htmlparser2";
import { BLOCKS, HEADINGS, setOf } from "./tags.js";

/** Deeper elements become siblings, as in browsers, so that every later walk may recurse. */
const MAX_DEPTH = 256;

const VOID = setOf("area base basefont br col embed frame hr img input keygen link meta param source track wbr");
const RAW_TEXT = setOf("script style xmp");
const IN_HEAD = setOf("base link meta noscript script style template title");
const DECLARATIONS = setOf("html base link meta script style title time input frame iframe");
/** Most of a modern page is attributes, and storing them all takes a fifth of the time to parse it. */
const USED_ATTRIBUTES = setOf(`
  id class style hidden role aria-hidden aria-controls href rel src srcset alt width height colspan rowspan start
  data-src data-srcset data-lazy-src data-original data-lang data-language display alttext encoding
  lang name property itemprop http-equiv content type media datetime pubdate
  aria-label title checked disabled face value reversed xlink:href open close`);
const TABLE = setOf("table");
const CONTAINERS = setOf("table td th ul ol dl menu blockquote section article aside nav figure details template");

/** For a start tag: the open elements whose end tag it implies, and the ones that shield those. */
const IMPLIED_ENDS = new Map(
  (
    [
      ["li", "li", CONTAINERS],
      ["dd dt", "dd dt", CONTAINERS],
      ["td th", "td th", TABLE],
      ["tr", "tr", TABLE],
      ["thead tbody tfoot", "thead tbody tfoot caption", TABLE],
      ["a", "a", BLOCKS],
      ["option", "option", BLOCKS],
      ["rt rp", "rt rp", setOf("ruby")],
    ] as const
  ).flatMap(([starts, ends, shields]) => starts.split(" ").map((start) => [start, { ends: setOf(ends), shields }])),
);
const PARAGRAPH = setOf("p");
const PARAGRAPH_SHIELDS = new Set([...BLOCKS, "button", "template", "svg"]);

export interface ParsedPage {
  root: Element;
  /** The elements that tell what a page is, listed so that nobody need search the tree for them. */
  declarations: Element[];
  /** Characters of HTML. */
  size: number;
}

/**
 * Builds the tree that cheerio works on, from htmlparser2's tokens. That library's own builder takes
 * quadratic time on deep nesting, and nests the unclosed `<li><p>` and `<td><font>` of older pages.
 */
export function parsePage(html: string): ParsedPage {
  const tree = createTree();
  let tag = "";
  let attributes: Record<string, string> = {};
  let name = "";
  let value = "";
  const ignore = (): void => {};

  const tokenizer = new Tokenizer(
    // Left to decode entities itself, the tokenizer inspects every character instead of skipping ahead.
    { decodeEntities: false },
    {
      onopentagname(start, end) {
        tag = html.slice(start, end).toLowerCase();
        attributes = {};
      },
      onattribname(start, end) {
        name = html.slice(start, end).toLowerCase();
        value = "";
      },
      onattribdata(start, end) {
        value += html.slice(start, end);
      },
      onattribend() {
        if (USED_ATTRIBUTES.has(name)) attributes[name] ??= value.includes("&") ? decodeHTMLAttribute(value) : value;
      },
      onopentagend: () => tree.open(tag, attributes, false),
      onselfclosingtag: () => tree.open(tag, attributes, true),
      onclosetag: (start, end) => tree.close(html.slice(start, end).toLowerCase()),
      ontext: (start, end) => tree.addText(html.slice(start, end)),
      onattribentity: ignore,
      ontextentity: ignore,
      oncdata: ignore,
      oncomment: ignore,
      ondeclaration: ignore,
      onprocessinginstruction: ignore,
      onend: ignore,
    },
  );
  tokenizer.write(html);
  tokenizer.end();
  return { root: tree.root, declarations: tree.declarations, size: html.length };
}

interface Tree extends Omit<ParsedPage, "size"> {
  open(name: string, attributes: Record<string, string>, selfClosed: boolean): void;
  close(name: string): void;
  addText(text: string): void;
}

function createTree(): Tree {
  const root = new Element("div", {});
  const declarations: Element[] = [];
  const stack: Element[] = [];
  const openCounts = new Map<string, number>();
  const current = (): Element => stack[stack.length - 1] ?? root;
  const isOpen = (name: string): boolean => Boolean(openCounts.get(name));

  function popTo(depth: number): void {
    while (stack.length > depth) {
      const { name } = current();
      openCounts.set(name, (openCounts.get(name) ?? 1) - 1);
      stack.pop();
    }
  }

  function closeNearest(names: ReadonlySet<string>, shields: ReadonlySet<string>): void {
    const depth = stack.findLastIndex(({ name }) => names.has(name) || shields.has(name));
    if (names.has(stack[depth]?.name ?? "")) popTo(depth);
  }

  function open(name: string, attributes: Record<string, string>, selfClosed: boolean): void {
    if (current().name === "head" && !IN_HEAD.has(name)) popTo(stack.length - 1);
    if (name === "body" && isOpen("head")) close("head");
    // As in browsers, a block ends a drawing that was never closed.
    if (BLOCKS.has(name) && isOpen("svg") && !isOpen("foreignobject")) close("svg");
    if (BLOCKS.has(name) && name !== "noscript" && isOpen("p")) closeNearest(PARAGRAPH, PARAGRAPH_SHIELDS);
    const implied = IMPLIED_ENDS.get(name);
    if (implied) closeNearest(implied.ends, implied.shields);
    if (stack.length >= MAX_DEPTH) popTo(MAX_DEPTH - 1);

    const element = new Element(name, attributes);
    const inDrawing = isOpen("svg");
    if (!inDrawing) append(current(), element);
    // Of a drawing only its name is kept, since it may be an icon.
    else if (name === "use") current().attribs.href ??= attributes.href ?? attributes["xlink:href"] ?? "";
    if ((DECLARATIONS.has(name) || (name === "a" && attributes.rel?.includes("next"))) && !inDrawing)
      declarations.push(element);
    // XHTML closes its own anchors and scripts; in HTML, `<div/>` stays open.
    if (VOID.has(name) || (selfClosed && (inDrawing || !BLOCKS.has(name)))) return;
    stack.push(element);
    openCounts.set(name, (openCounts.get(name) ?? 0) + 1);
  }

  function close(name: string): void {
    if (name === "br") open(name, {}, true);
    else if (HEADINGS.has(name)) closeNearest(HEADINGS, TABLE);
    else if (isOpen(name) && name !== "body" && name !== "html") {
      popTo(stack.findLastIndex((element) => element.name === name));
    }
  }

  function addText(text: string): void {
    const parent = current();
    const drawing = parent.name === "title" ? stack.at(-2) : undefined;
    if (drawing?.name === "svg") drawing.attribs.title = decodeHTML(text);
    if (isOpen("svg") || (!isOpen("pre") && isIndentation(text, parent))) return;
    append(parent, new Text(text.includes("&") && !RAW_TEXT.has(parent.name) ? decodeHTML(text) : text));
  }

  return { root, declarations, open, close, addText };
}

/** White space beside a block says nothing, and is half the nodes of many pages. */
function isIndentation(text: string, parent: Element): boolean {
  const before = parent.lastChild ?? parent;
  return isTag(before) && BLOCKS.has(before.name) && text.trim() === "";
}

function append(parent: Element, node: ChildNode): void {
  node.parent = parent;
  node.prev = parent.lastChild;
  if (node.prev) node.prev.next = node;
  parent.children.push(node);
}
