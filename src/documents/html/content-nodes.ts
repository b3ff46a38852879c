import { markScript, scriptNamed, spellScripts } from "../../text/inline.js";
import { HEADINGS } from "./tags.js";

/** An element that a reader can see, with measures of the text in it. Sizes are in characters. */
export interface ContentNode {
  name: string;
  attributes: Record<string, string>;
  children: (ContentNode | string)[];
  /** It starts a new line, or holds something that does. */
  isBlock: boolean;
  /** It is a table of data. */
  isData: boolean;
  /** The words in its class and id. */
  hints: readonly string[];
  text: number;
  linkText: number;
  /** Text in runs long enough to be sentences rather than labels. */
  prose: number;
}

const MIN_PROSE = 40;

export function isContentNode(child: ContentNode | string): child is ContentNode {
  return typeof child !== "string";
}

export function textOf(box: ContentNode): string {
  const edge = box.isBlock || box.name === "br" ? " " : "";
  let text = edge;
  for (const child of box.children) text += isContentNode(child) ? textOf(child) : child;
  return text + edge;
}

/** The same, with its raised and lowered parts spelt out. */
export function spelledTextOf(box: ContentNode): string {
  function marked(node: ContentNode | string): string {
    if (!isContentNode(node)) return node;
    const edge = node.isBlock || node.name === "br" ? " " : "";
    return edge + markScript(node.children.map(marked).join(""), scriptNamed(node.name)) + edge;
  }
  return spellScripts(marked(box));
}

/** The outermost boxes that pass the test, in reading order. */
export function findNodes(
  box: ContentNode,
  test: (box: ContentNode) => boolean,
  found: ContentNode[] = [],
): ContentNode[] {
  for (const child of box.children) {
    if (!isContentNode(child)) continue;
    if (test(child)) found.push(child);
    else findNodes(child, test, found);
  }
  return found;
}

export function holds(box: ContentNode, test: (box: ContentNode) => boolean): boolean {
  return box.children.some((child) => isContentNode(child) && (test(child) || holds(child, test)));
}

/** Removes the outermost boxes that pass the test. Code and tables of data are left whole. */
export function removeNodes(root: ContentNode, test: (box: ContentNode, parent: ContentNode) => boolean): void {
  function prune(box: ContentNode, inLink: boolean): boolean {
    if (box.name === "pre" || box.name === "code" || box.isData) return false;
    let kept = 0;
    let changed = false;
    for (const child of box.children) {
      if (isContentNode(child) && test(child, box)) continue;
      if (isContentNode(child) && prune(child, inLink || isLink(child))) changed = true;
      box.children[kept++] = child;
    }
    if (!changed && kept === box.children.length) return false;
    box.children.length = kept;
    measureFromChildren(box, inLink);
    return true;
  }
  prune(root, isLink(root));
}

/** Whether it has text of its own, rather than only blocks. */
export function isLine(box: ContentNode): boolean {
  return (
    box.isBlock &&
    box.children.some((child) => (isContentNode(child) ? !child.isBlock && child.text > 0 : child.trim()))
  );
}

function isLink({ name, attributes }: ContentNode): boolean {
  return name === "a" && attributes.href !== undefined;
}

/** Fills in the measures of a box and all within it. */
export function measure(box: ContentNode, inLink = false): ContentNode {
  for (const child of box.children) if (isContentNode(child)) measure(child, inLink || isLink(child));
  measureFromChildren(box, inLink);
  return box;
}

function measureFromChildren(box: ContentNode, inLink: boolean): void {
  let run = 0;
  let runLinks = 0;
  box.text = box.linkText = box.prose = 0;

  for (const child of box.children) {
    if (!isContentNode(child)) {
      const size = sizeOf(child);
      box.text += size;
      run += size;
      continue;
    }
    box.text += child.text;
    box.linkText += child.linkText;
    if (child.isBlock) {
      box.isBlock = true;
      box.prose += child.prose + proseIn(run, runLinks);
      run = runLinks = 0;
    } else {
      run += child.text;
      runLinks += child.linkText;
    }
  }
  box.prose += proseIn(run, runLinks);
  if (box.name === "pre") box.prose = box.text;
  if (inLink) box.linkText = box.text;
  if (inLink || HEADINGS.has(box.name)) box.prose = 0;
}

function proseIn(text: number, linkText: number): number {
  const plain = text - linkText;
  return plain >= MIN_PROSE && plain > linkText ? plain : 0;
}

/** Characters other than spaces. One of Chinese, Japanese or Korean says as much as three letters. */
export function sizeOf(text: string): number {
  let size = 0;
  for (let index = 0; index < text.length; index++) {
    const code = text.charCodeAt(index);
    if (code > 32 && code !== 0xa0) size += code >= 0x3040 && code <= 0xd7af ? 3 : 1;
  }
  return size;
}
