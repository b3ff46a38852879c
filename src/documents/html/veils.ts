import { Element, isTag, isText } from "domhandler";
import { setOf } from "./tags.js";

const NO_TEXT = setOf("head script style template noscript select nav footer");
const DIALOG = /dialog|modal|popup|cookie|consent|menu/i;
const MIN_SENTENCE = 40;
/** With fewer characters of sentences in sight, a page shows only its title or a notice. */
const MIN_SHOWN = 300;

export interface Veils {
  /** The hidden elements that wrap the page's content, as some do until a script has run or a dialog is closed. */
  lifted: Set<Element>;
  /** Most of the text stays hidden, since nothing marks it as the content. */
  hidesMost: boolean;
}

/** Looks for a page's content behind whatever hides it, when next to nothing else is in sight. */
export function findVeils(root: Element, isHidden: (element: Element) => boolean): Veils {
  const hidden: { element: Element; size: number }[] = [];
  function shownIn(element: Element, mayHide: boolean): number {
    let size = 0;
    for (const node of element.children) {
      if (isText(node)) size += node.data.trim().length >= MIN_SENTENCE ? node.data.trim().length : 0;
      if (!isTag(node) || NO_TEXT.has(node.name) || isDialog(node)) continue;
      if (mayHide && isHidden(node)) hidden.push({ element: node, size: shownIn(node, false) });
      else size += shownIn(node, mayHide);
    }
    return size;
  }
  const shown = shownIn(root, true);
  const lifted = new Set<Element>();
  let stillHidden = 0;
  for (const { element, size } of hidden) {
    // What is hidden only from screen readers is in plain sight.
    const isInSight = !isHidden(new Element(element.name, { ...element.attribs, "aria-hidden": "" }, element.children));
    const path = pathToContent(element);
    const isContent = isInSight
      ? (shown < MIN_SHOWN || path.length > 0) && (size > shown || (shown === 0 && path.length > 0))
      : shown < MIN_SHOWN && path.length > 0 && size > 2 * shown;
    if (isContent) for (const wrapper of [element, ...path]) lifted.add(wrapper);
    else stillHidden += size;
  }
  return { lifted, hidesMost: lifted.size === 0 && shown < MIN_SHOWN && stillHidden > MIN_SHOWN + 3 * shown };
}

function isDialog({ name, attribs: { role = "", id = "", class: classes = "" } }: Element): boolean {
  // The page's own root may be marked "modal-open".
  const isWrapper = /^(?:html|body|main)$/.test(name) || /open|active|has-|with-/.test(classes);
  return name === "dialog" || role.includes("dialog") || (!isWrapper && DIALOG.test(`${id} ${classes}`));
}

/** The elements from this one down to the first that the page marks as its content or its title. */
function pathToContent(element: Element): Element[] {
  const { name, attribs } = element;
  const isRoot =
    /^(?:root|app|__next|__nuxt|page|wrapper|(?:main|page|article|post|entry|story)?[-_]?(?:content|body)|main)$/i;
  const isMarked = /^(?:main|article)$/.test(name) || attribs.role === "main" || attribs.itemprop === "articleBody";
  if (name === "h1") return [element];
  const inner = element.children.filter(isTag).filter((child) => !NO_TEXT.has(child.name));
  for (const child of inner) {
    const path = pathToContent(child);
    if (path.length > 0) return [element, ...path];
  }
  const isNamed = [attribs.id ?? "", ...(attribs.class ?? "").split(" ")].some((word) => isRoot.test(word));
  return isMarked || isNamed ? [element] : [];
}
