import type { Addresses } from "./addresses.js";
import { isArticleBody, isMain, removeBoilerplate } from "./boilerplate.js";
import { type ContentNode, findNodes, holds, isContentNode } from "./content-nodes.js";
import type { PageKind } from "./page-kind.js";
import { HEADINGS, TEXT_BLOCKS } from "./tags.js";
import { findTeasers } from "./teasers.js";
import { trimArticle, trimContent } from "./trim.js";

/** What a character counts for beside one of prose. Around an article, labels and links are mostly noise. */
const WORTH = {
  article: { label: 0.2, link: 0, teaser: 0.3 },
  other: { label: 0.5, link: 0.2, teaser: 1 },
};
/** The share of a box's weight that one child must hold for the rest to be left behind. */
const DOMINANT = 0.8;
/** With less text than this, measures say little and every word may matter. */
const SHORT_PAGE = 300;

type Weigh = (box: ContentNode) => number;

/** The part of a page that it exists to show. The page is pruned in the process. */
export function mainContent(page: ContentNode, kind: PageKind, addresses: Addresses): ContentNode {
  removeBoilerplate(page, kind);
  const teasers = findTeasers(page);
  const isArticle = hasOneBody(page, kind, teasers);
  const weigh = weigher(WORTH[isArticle ? "article" : "other"], teasers);

  let content = markedPart(page, isMain, weigh, 0.5);
  if (isArticle || kind === "article") content = markedPart(leadingArticle(content, weigh), isArticleBody, weigh, 0.3);
  const shape = isArticle ? "article" : kind === "thread" ? "thread" : "other";
  for (let inner: ContentNode | undefined = content; inner; inner = dominantChild(inner, weigh, shape)) content = inner;

  if (kind === "article") trimArticle(content, addresses);
  trimContent(content, addresses);
  return content;
}

/** Whether much of the prose stands in one run of paragraphs. A page that claims to be an article needs less. */
function hasOneBody(page: ContentNode, kind: PageKind, teasers: Set<ContentNode>): boolean {
  if (kind !== "article" && kind !== "other") return false;
  let longest = 0;
  function runIn(box: ContentNode): number {
    let run = box.prose;
    for (const child of box.children) {
      if (!isContentNode(child) || !child.isBlock || TEXT_BLOCKS.has(child.name)) continue;
      const isWrappedParagraph = !teasers.has(child) && runIn(child) === child.prose && wrapsOneParagraph(child);
      if (!isWrappedParagraph) run -= child.prose;
    }
    longest = Math.max(longest, run);
    return run;
  }
  runIn(page);
  const prose = [...teasers].reduce((rest, teaser) => rest - teaser.prose, page.prose);
  return kind === "article" ? longest > Math.max(300, 0.25 * prose) : longest > Math.max(1000, 0.6 * prose);
}

function wrapsOneParagraph({ prose, children }: ContentNode): boolean {
  return prose < 800 && children.filter((child) => isContentNode(child) && child.isBlock).length <= 1;
}

function weigher(worth: typeof WORTH.article, teasers: Set<ContentNode>): Weigh {
  const weights = new Map<ContentNode, number>();
  const plain: Weigh = ({ text, linkText, prose }) =>
    prose + worth.label * (text - linkText - prose) + worth.link * linkText;

  return function weigh(box: ContentNode): number {
    const known = weights.get(box);
    if (known !== undefined) return known;
    let weight = plain(box);
    if (teasers.has(box)) weight *= worth.teaser;
    else
      for (const child of box.children)
        if (isContentNode(child) && child.isBlock) weight += weigh(child) - plain(child);
    weights.set(box, weight);
    return weight;
  };
}

/** The one part that the page itself marks as its content, if that holds enough to be believed. */
function markedPart(
  box: ContentNode,
  isMarked: (box: ContentNode) => boolean,
  weigh: Weigh,
  share: number,
): ContentNode {
  const [part, another] = findNodes(box, isMarked);
  return part && !another && weigh(part) > share * weigh(box) ? part : box;
}

/** Of several `<article>`s, the one that far outweighs each of the others, which then only advertise theirs. */
function leadingArticle(box: ContentNode, weigh: Weigh): ContentNode {
  const [first, second] = findNodes(box, ({ name }) => name === "article").sort((a, b) => weigh(b) - weigh(a));
  return first && second && weigh(first) > Math.max(3 * weigh(second), 0.4 * weigh(box)) ? first : box;
}

function dominantChild(box: ContentNode, weigh: Weigh, shape: PageKind): ContentNode | undefined {
  if (box.text < SHORT_PAGE) return undefined;
  const blocks = box.children.filter(isContentNode).filter((child) => child.isBlock);
  const child = blocks.find((block) => weigh(block) > DOMINANT * weigh(box));
  if (!child || TEXT_BLOCKS.has(child.name) || child.isData) return undefined;

  const ownProse = blocks.reduce((rest, block) => rest - block.prose, box.prose);
  if (ownProse > 100 || blocks.some((block) => block !== child && isMoreOfTheText(block, child))) return undefined;

  // What comes first may be the question that the rest answers. Only an article's title is known without it.
  const opening = blocks.slice(0, blocks.indexOf(child));
  const introduction = opening.reduce((sum, { prose, text }) => sum + (prose > text / 2 ? prose : 0), 0);
  if (introduction > (shape === "thread" ? 0 : 300) && !hasTitle(child)) return undefined;
  return shape !== "article" && opening.some(hasTitle) && !hasTitle(child) ? undefined : child;
}

/** One long section or post must not crowd out its introduction, a table, or the shorter ones of its sort. */
function isMoreOfTheText(box: ContentNode, dominant: ContentNode): boolean {
  if (box.isData || box.name === "pre" || (box.name === "p" && box.prose > 0)) return true;
  const heading = openingHeading(box);
  if (heading && box.prose > 0 && box.name === dominant.name && heading === openingHeading(dominant)) return true;
  const isSameSort = box.name === dominant.name && box.attributes.class === dominant.attributes.class;
  return isSameSort && box.prose > 100 && (box.name === "section" || box.attributes.class !== undefined);
}

function openingHeading({ children }: ContentNode): string | undefined {
  const first = children.filter(isContentNode).find((child) => child.text > 0);
  return first && HEADINGS.has(first.name) ? first.name : undefined;
}

function hasTitle(box: ContentNode): boolean {
  return box.name === "h1" || holds(box, ({ name }) => name === "h1");
}
