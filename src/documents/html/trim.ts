import type { Addresses } from "./addresses.js";
import { type ContentNode, findNodes, holds, isContentNode, isLine, removeNodes, textOf } from "./content-nodes.js";
import { entriesOf } from "./tables.js";
import { HEADINGS, setOf } from "./tags.js";

const MIN_COPY = 30;
const MAX_COPIES = 4;
const MAX_CARD = 400;
const LISTS = setOf("ul ol dl");
const WIDGETS = setOf("gallery slideshow carousel player timestamp date");
const INVITATION =
  /\b(?:subscribe|sign up|our newsletter|follow us|click here)\b|^\W*(?:related|read more|see more|also read)\b/i;
const BUTTON_LABEL =
  /^(?:advert(?:isement)?s?|sponsored|share(?: this)?|(?:read|learn|see|show) (?:more|less)|loading|add to cart|skip (?:to(?: main)? content|navigation(?: links)?))\W*$/i;
const PROMOTING_HEADING = /\b(?:related|more|you|popular|recent|latest|trending|miss|next)\b/i;
const DOCUMENT = /\.(?:pdf|docx?|xlsx?|pptx?|csv)\b/i;

/** Removes what publishers set between an article's paragraphs to send the reader elsewhere on their site. */
export function trimArticle(article: ContentNode, addresses: Addresses): void {
  if (article.linkText > 0.3 * article.text) return;
  const isSource = ({ name, attributes: { href = "" } }: ContentNode): boolean =>
    name === "a" && (addresses.isOffSite(href) || DOCUMENT.test(href));
  const isReference = isManual(article);
  const sections = linkSections(article);

  removeNodes(article, (box) => {
    if (!box.isBlock || box.text === 0) return false;
    if (HEADINGS.has(box.name) || box.isData || box.text > 0.4 * article.text) return false;
    if (box.hints.some((hint) => WIDGETS.has(hint))) return true;
    if (box.linkText === 0 || box.name === "li" || sections.has(box)) return false;
    if (box.text < 250 && INVITATION.test(textOf(box))) return true;
    return box.linkText > 0.7 * box.text && !isReference && !holds(box, isSource);
  });
}

/** Links under a heading of their own are a section of the article, such as its sources or "See also". */
function linkSections(box: ContentNode, found = new Set<ContentNode>()): Set<ContentNode> {
  const blocks = box.children.filter(isContentNode).filter((child) => child.isBlock && child.text > 0);
  for (const [index, block] of blocks.entries()) {
    const above = blocks[index - 1];
    const isHeading = above && above.text < 60 && (HEADINGS.has(above.name) || above.hints.includes("heading"));
    if (found.has(box) || (isHeading && block.prose === 0 && !PROMOTING_HEADING.test(textOf(above)))) found.add(block);
    linkSections(block, found);
  }
  return found;
}

/** Removes tables of contents, stray button labels, copies made for other screens, and headings over nothing. */
export function trimContent(content: ContentNode, addresses: Addresses): void {
  const copies = isManual(content) ? new Set<ContentNode>() : copiesIn(content);
  const leavesPage = ({ name, attributes }: ContentNode): boolean =>
    name === "a" && !addresses.isAnchor(attributes.href);
  const isContents = (box: ContentNode): boolean =>
    LISTS.has(box.name) && box.linkText > 0.9 * box.text && box.text < content.text / 2 && !holds(box, leavesPage);
  removeNodes(content, (box) => isCopy(box, copies) || isContents(box) || isButtonLabel(box));
  if (content.prose < 200) return;

  const lines = findNodes(content, (box) => isLine(box) || box.name === "img");
  const lastText = lines.findLastIndex((line) => !HEADINGS.has(line.name) || line.linkText > 0);
  const orphans = new Set(lines.slice(lastText + 1));
  if (orphans.size > 0) removeNodes(content, (box) => orphans.has(box));
}

function isButtonLabel(box: ContentNode): boolean {
  return (
    box.isBlock && box.text > 0 && box.text < 25 && !HEADINGS.has(box.name) && BUTTON_LABEL.test(textOf(box).trim())
  );
}

/** Without its headline, the picture and byline of a repeated card would be left standing alone. */
function isCopy(box: ContentNode, copies: Set<ContentNode>): boolean {
  if (copies.has(box)) return true;
  if (copies.size === 0 || !box.isBlock || box.text > MAX_CARD) return false;
  const copied = findNodes(box, (inner) => copies.has(inner));
  const rest = copied.reduce((size, line) => size - line.text, box.text);
  return rest < MIN_COPY && copied.some((line) => HEADINGS.has(line.name) && line.linkText > 0);
}

/** A copy for another screen stands in a box of its own. The same words again in one text, or under another heading, are meant. */
function copiesIn(content: ContentNode): Set<ContentNode> {
  const byText = new Map<string, { line: ContentNode; parent: ContentNode }[]>();
  let heading = "";
  function visit(parent: ContentNode): void {
    for (const line of parent.children.filter(isContentNode)) {
      if (!isLine(line) && !isListOfFacts(line)) {
        visit(line);
        continue;
      }
      if (HEADINGS.has(line.name)) heading = textOf(line).trim();
      if (line.text < MIN_COPY) continue;
      const key = `${line.linkText > line.text / 2 ? "" : heading}\n${textOf(line).trim()}`;
      const same = byText.get(key) ?? [];
      same.push({ line, parent });
      byText.set(key, same);
    }
  }
  visit(content);
  // A line that comes more often than that is a fact about each item of a series.
  const few = [...byText.values()].filter((same) => same.length <= MAX_COPIES);
  const isMeant = (one: { line: ContentNode; parent: ContentNode }, first: typeof one): boolean =>
    one.line.linkText === 0 && one.parent === first.parent && one.line.attributes.class === first.line.attributes.class;
  return new Set(
    few.flatMap(([first, ...rest]) => rest.filter((one) => first && !isMeant(one, first)).map(({ line }) => line)),
  );
}

/** Two plans may share a feature and two entries a description, so such a list is only ever a copy as a whole. */
function isListOfFacts(box: ContentNode): boolean {
  if (LISTS.has(box.name)) return box.children.every((item) => !isContentNode(item) || isLine(item));
  return entriesOf(box) !== undefined;
}

/** A manual repeats itself on purpose, and its links to its own site are cross-references. */
function isManual(content: ContentNode): boolean {
  return holds(content, ({ name }) => name === "pre" || name === "dl");
}
