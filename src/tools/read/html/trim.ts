import type { Addresses } from "./addresses.js";
import { type Box, findBoxes, holds, isLine, oneLine, removeBoxes, textOf } from "./boxes.js";
import { HEADINGS, setOf } from "./tags.js";

const MIN_COPY = 30;
const MAX_COPIES = 4;
const LISTS = setOf("ul ol dl");
const WIDGETS = setOf("gallery slideshow carousel player timestamp date");
const INVITATION =
  /\b(?:subscribe|sign up|our newsletter|follow us|click here)\b|^\W*(?:related|read more|see more|also read)\b/i;
const BUTTON_LABEL =
  /^(?:advert(?:isement)?s?|sponsored|share(?: this)?|(?:read|learn|see|show) (?:more|less)|loading|add to cart|skip to(?: main)? content)\W*$/i;
const FURTHER_READING = /^(?:references|sources|bibliography|see also|further reading|notes|external links)\b/i;

/** Removes what publishers set between an article's paragraphs to send the reader elsewhere on their site. */
export function trimArticle(article: Box, addresses: Addresses): void {
  if (article.linkText > 0.3 * article.text) return;
  const leavesSite = ({ name, attributes }: Box): boolean => name === "a" && addresses.isOffSite(attributes.href);
  const isSelfPromotion = (box: Box): boolean =>
    box.linkText > 0.7 * box.text && box.name !== "li" && !holds(box, leavesSite);

  const isReference = isManual(article);
  let heading = "";
  removeBoxes(article, (box) => {
    if (HEADINGS.has(box.name)) heading = oneLine(textOf(box));
    if (HEADINGS.has(box.name) || box.isData || box.text > 0.4 * article.text) return false;
    if (box.isBlock && box.hints.some((hint) => WIDGETS.has(hint))) return true;
    if (!box.isBlock || box.linkText === 0 || FURTHER_READING.test(heading)) return false;
    return (isSelfPromotion(box) && !isReference) || (box.text < 250 && INVITATION.test(textOf(box)));
  });
}

/** Removes tables of contents, stray button labels, copies made for other screens, and headings over nothing. */
export function trimContent(content: Box, addresses: Addresses): void {
  const copies = isManual(content) ? new Set<Box>() : copiesIn(content);
  const leavesPage = ({ name, attributes }: Box): boolean => name === "a" && !addresses.isAnchor(attributes.href);
  const isContents = (box: Box): boolean =>
    LISTS.has(box.name) && box.linkText > 0.9 * box.text && box.text < content.text / 2 && !holds(box, leavesPage);
  removeBoxes(content, (box) => copies.has(box) || isContents(box) || isButtonLabel(box));
  if (content.prose < 200) return;

  const lines = findBoxes(content, (box) => isLine(box) || box.name === "img");
  const lastText = lines.findLastIndex((line) => !HEADINGS.has(line.name) || line.linkText > 0);
  const orphans = new Set(lines.slice(lastText + 1));
  if (orphans.size > 0) removeBoxes(content, (box) => orphans.has(box));
}

function isButtonLabel(box: Box): boolean {
  return (
    box.isBlock && box.text > 0 && box.text < 25 && !HEADINGS.has(box.name) && BUTTON_LABEL.test(textOf(box).trim())
  );
}

function copiesIn(content: Box): Set<Box> {
  const byText = new Map<string, Box[]>();
  for (const line of findBoxes(content, isLine)) {
    if (line.text < MIN_COPY) continue;
    const text = textOf(line).trim();
    const same = byText.get(text) ?? [];
    same.push(line);
    byText.set(text, same);
  }
  // A line that comes more often than that is a fact about each item of a series.
  return new Set([...byText.values()].flatMap((same) => (same.length <= MAX_COPIES ? same.slice(1) : [])));
}

/** A manual repeats itself on purpose, and its links to its own site are cross-references. */
function isManual(content: Box): boolean {
  return holds(content, ({ name }) => name === "pre" || name === "dl");
}
