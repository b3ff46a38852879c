import { type ContentNode, findNodes, holds, removeNodes, textOf } from "./content-nodes.js";
import type { PageKind } from "./page-kind.js";
import { HEADINGS, setOf } from "./tags.js";

/** How one sort of boilerplate is recognised: by element, by ARIA role, or by a word in its class or id. */
interface Signs {
  tags?: ReadonlySet<string>;
  roles?: ReadonlySet<string>;
  hints: ReadonlySet<string>;
}

const CONSENT: Signs = { hints: setOf("cookie cookies consent gdpr onetrust") };
const FRAME: Signs = {
  tags: setOf("nav dialog footer noscript"),
  roles: setOf("navigation banner contentinfo dialog alertdialog search menu menubar toolbar tooltip"),
  hints: setOf("navbar megamenu navheader navfooter footer colophon"),
};
const ASIDES: Signs = {
  tags: setOf("aside button form menu label"),
  roles: setOf("complementary button"),
  hints: setOf(`
    nav subnav navigation menu breadcrumb breadcrumbs pagination pager prev skip toolbar sidebar masthead navbox
    modal popup popover drawer offcanvas lightbox tooltip dropdown filter facets actions controls
    newsletter subscribe signup login cta announcement ticker respond feedback editsection noprint
    share sharing social related recommended recommendations popular trending recent similar
    ad ads advert advertisement sponsor sponsored promo byline author bio meta tags credit copyright`),
};
const COMMENTS: Signs = { hints: setOf("comment comments disqus") };
const REVIEWS: Signs = { hints: setOf("reviews") };
const POSTER_DETAILS: Signs = {
  hints: setOf("userinfo extras profile postprofile signature stats badges rank reactions"),
};
const TEXT_HOLDERS = setOf("p li dd td");
const ANNOTATIONS = setOf("footnote footnotes admonition callout note warning");

const ARTICLE_BODY = /(?:article|entry|post|story)[-_]{0,2}(?:body|content|text)(?:\s|$)/i;

export function isMain({ name, attributes }: ContentNode): boolean {
  return name === "main" || attributes.role === "main";
}

export function isArticleBody({ attributes, prose }: ContentNode): boolean {
  return prose > 100 && (attributes.itemprop === "articleBody" || ARTICLE_BODY.test(attributes.class ?? ""));
}

/**
 * Removes menus, banners, sidebars and the like, the surest signs first. Names mislead often enough
 * that a box stays if it wraps the content or holds much of the text that is left.
 */
export function removeBoilerplate(page: ContentNode, kind: PageKind): void {
  function remove(signs: Signs, isTooBig: (box: ContentNode, share: number) => boolean): void {
    const total = weightOf(page);
    removeNodes(page, (box, parent) => {
      if (!shows(box, signs) || isPartOfText(box, parent)) return false;
      const share = weightOf(box) / total;
      return !isTooBig(box, share) && !wrapsContent(box, share);
    });
  }

  remove(CONSENT, (box, share) => share > 0.5 && !/accept|agree|consent|privacy/i.test(textOf(box)));
  remove(FRAME, (_, share) => share > 0.85);
  if (kind === "thread") remove(POSTER_DETAILS, (box) => box.text > 300);
  // With no article for them to be about, the comments are the page.
  else remove(COMMENTS, (box) => page.prose - box.prose < 200);
  if (kind === "product") remove(REVIEWS, () => false);
  remove(ASIDES, (box, share) => share > 0.4 && (box.text > 500 || page.text - box.text < 20));
}

/** How much a page says in readers' comments, and how much in the rest of its content. */
export function commentsAndRest(page: ContentNode): { comments: number; rest: number } {
  const sizes = { comments: 0, rest: page.prose };
  const isApart = (box: ContentNode): boolean =>
    box.isData ||
    (box.prose > 0 && [COMMENTS, CONSENT, FRAME].some((signs) => shows(box, signs)) && !wrapsContent(box, 1));
  for (const box of findNodes(page, isApart)) {
    const isComment = shows(box, COMMENTS) || (box.isData && holds(box, (inner) => shows(inner, COMMENTS)));
    sizes.rest += (box.isData && !isComment ? box.text : 0) - box.prose;
    if (isComment) sizes.comments += box.prose;
  }
  return sizes;
}

function weightOf({ prose, text }: ContentNode): number {
  return prose + 0.2 * (text - prose);
}

function shows(box: ContentNode, { tags, roles, hints }: Signs): boolean {
  const { role } = box.attributes;
  let isNamed = tags?.has(box.name) || (role !== undefined && roles?.has(role));
  for (const hint of box.hints) isNamed ||= hints.has(hint);
  return Boolean(isNamed) && box.name !== "html" && box.name !== "body" && !isMain(box);
}

/** Words of a sentence, footnotes and the like borrow the elements and names of boilerplate. */
function isPartOfText(box: ContentNode, parent: ContentNode): boolean {
  if (box.isData || HEADINGS.has(box.name) || box.hints.some((hint) => ANNOTATIONS.has(hint))) return true;
  if (box.name === "button" || box.attributes.role === "button") {
    // The question of a folded answer, or a card that can be clicked all over.
    if (HEADINGS.has(parent.name) || (box.text > 30 && holds(box, ({ name }) => HEADINGS.has(name)))) return true;
    if (box.text > 10 && box.text < 200 && /[?？]$/.test(textOf(box).trim()) && box.attributes["aria-controls"])
      return true;
  }
  if (box.name === "footer") return parent.name === "blockquote";
  if (!box.isBlock)
    return box.text < 60 && parent.text - parent.linkText > box.text + 20 && TEXT_HOLDERS.has(parent.name);
  // Documentation gives a section the id of its heading, which may well be "cookies" or "menus".
  const { id, class: classes = box.name } = box.attributes;
  return Boolean(id) && box.prose > 0 && /^(?:section|(?:ref)?sect\d)$/.test(classes);
}

function wrapsContent(box: ContentNode, share: number): boolean {
  if (box.text > 200 && holds(box, (inner) => isMain(inner) && inner.text > 200)) return true;
  return share > 0.2 && holds(box, (inner) => inner.name === "h1");
}
