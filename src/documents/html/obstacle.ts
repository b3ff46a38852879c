import { DomUtils } from "htmlparser2";
import { oneLine } from "../../text/format.js";
import { type ContentNode, findNodes, holds, isLine, sizeOf, textOf } from "./content-nodes.js";
import type { Description } from "./metadata.js";
import { type Obstacle, WORDINGS } from "./obstacle-wording.js";
import type { ParsedPage } from "./parse.js";
import { HEADINGS } from "./tags.js";

/** A page with more prose than this has something to say, whatever notices it also shows. */
const MAX_NOTICE = 2500;
/** Characters of real sentences that a notice may come with: next to none, more if its title gives it away. */
const ALLOWANCE = { plain: 60, titled: 200, teaser: 700 };
const CHALLENGE_SCRIPT = /_cf_chl_opt|captcha-delivery\.com|awswaf\.com\/|_Incapsula_Resource/;

interface Evidence {
  parsed: ParsedPage;
  description: Description;
  /** All the visible text, from before the boilerplate was removed. */
  pageText: string;
  content: ContentNode;
}

function linesOf(box: ContentNode): ContentNode[] {
  return isLine(box) ? [box] : findNodes(box, isLine);
}

/**
 * Why a page only stands in for the content, if it does. Shortness alone proves nothing: the page must
 * address its reader as such notices do, and say next to nothing else.
 */
export function findObstacle({ parsed, description, pageText, content }: Evidence): Obstacle | undefined {
  if (content.prose > MAX_NOTICE || content.text > 2 * MAX_NOTICE) return undefined;
  const lines = linesOf(content);
  const text = normal(textOf(content));
  const heading = lines.find(({ name }) => HEADINGS.has(name));
  const titles = [description.title, heading ? textOf(heading) : ""].flatMap((title) =>
    normal(title).split(/ [-|–—·] /),
  );
  const sentences = lines
    .filter((line) => line.prose > 0)
    .flatMap((line) => normal(textOf(line)).split(/(?<=[.!?]) |(?<=。)/));
  const isBlank = lines.every((line) => HEADINGS.has(line.name) || line.text < 15) && content.text < 80;
  const isTeaser = content.prose < 2 * ALLOWANCE.teaser;
  const hasTable = holds(content, (box) => box.isData);
  const hasPassword = parsed.declarations.some(({ attribs }) => attribs.type === "password");

  for (const [obstacle, { title, says, topic }] of WORDINGS) {
    // A paywall's notice sits in a box of its own, which goes with the boilerplate.
    const isSaid =
      says.test(text) || ((isBlank || (obstacle === "paywall" && isTeaser)) && says.test(normal(pageText)));
    const isTitled = titles.some((part) => title?.test(part)) && (obstacle !== "login" || hasPassword || isSaid);
    if (!isSaid && !isTitled && obstacle !== "paywall") continue;

    const rest = sizeOf(sentences.filter((sentence) => !says.test(sentence) && !topic.test(sentence)).join(""));
    if (obstacle === "paywall" && (isSaid || isForSubscribers(description)) && rest < ALLOWANCE.teaser) return obstacle;
    if (isTitled && rest < ALLOWANCE.titled && (isSaid || content.prose < 2 * ALLOWANCE.titled)) return obstacle;
    // Listings and tables say much without a sentence.
    if (isSaid && rest < ALLOWANCE.plain && content.text - content.prose < 400 && !hasTable) return obstacle;
  }
  return content.prose === 0
    ? emptyShell(
        parsed,
        content,
        hasPassword && isBlank && /password|(?:log|sign) ?in/i.test(pageText) && pageText.length < 500,
      )
    : undefined;
}

function normal(text: string): string {
  return oneLine(text).replaceAll("’", "'");
}

/** A paper's abstract is worth reading even when the paper is for sale. */
function isForSubscribers({ items, metadata }: Description): boolean {
  return !metadata.doi && items.some((item) => /^false$/i.test(String(item.isAccessibleForFree)));
}

/** A page with no wording to go by is known by what it loads. */
function emptyShell({ declarations }: ParsedPage, content: ContentNode, isLoginForm: boolean): Obstacle | undefined {
  const scripts = declarations
    .filter(({ name, attribs }) => name === "script" && !attribs.type?.includes("ld+json"))
    .map((script) => script.attribs.src ?? DomUtils.textContent(script));
  if (content.text < 80 && scripts.some((script) => CHALLENGE_SCRIPT.test(script))) return "browser-check";
  if (isLoginForm) return "login";
  const isEmpty =
    /^(?:loading\b.{0,20})?$/i.test(oneLine(textOf(content))) && !holds(content, ({ name }) => name === "img");
  const isApplication = content.text < 100 && scripts.length >= 10;
  return scripts.length > 0 && (isEmpty || isApplication) ? "needs-javascript" : undefined;
}
