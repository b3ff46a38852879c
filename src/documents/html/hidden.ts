import { type Element, isTag } from "domhandler";
import { DomUtils } from "htmlparser2";

const HIDING_STYLE = new RegExp(
  `(?:^|;)(?:${[
    "display:none",
    "visibility:(?:hidden|collapse)",
    String.raw`(?:left|right|top|text-indent|margin-left):-\d{4}`,
    String.raw`clip:rect\([01]\D`,
    String.raw`clip-path:inset\((?:50|100)%`,
    String.raw`transform:scale\(0\)`,
  ].join("|")})`,
);
const NO_ROOM = /(?:^|;)(?:max-)?(?:height|width):[01](?:px)?(?:[;!]|$)/;
const TRANSPARENT = /(?:^|;)opacity:0(?:\.0+)?(?:[;!]|$)/;
const ANIMATED = /transform|transition|animation|will-change/;
const TINY_TEXT = /(?:^|;)font-size:(?:0(?:\.0\d*)?[a-z%]*|[12](?:px|pt))(?:[;!]|$)/;
const COLOUR = /(?:^|;)color:([^;!]+)/;
const BACKGROUND = /(?:^|;)background(?:-color)?:([^;!]+)/;

const HIDING_CLASS =
  /(?:^|\s)(?:hidden|hide|d-none|is-hidden|invisible|sr-only|(?:\w{1,9}-)?visually-?hidden|screen-?reader(?:-text|-only)?|show-for-sr|offscreen)(?:\s|$)/i;
const SHOWN_WHEN_WIDE = /\b(?:sm|md|lg|xl)[:-](?:block|flex|grid|inline|table)/;

const MAX_STYLE_SHEET = 20_000;

/** The selectors `.name` and `#name` that a page's own style sheets hide outright and never mention again. */
export function hiddenSelectors(declarations: Element[]): Set<string> {
  const css = declarations
    .filter(
      ({ name, attribs, parent }) =>
        name === "style" && !attribs.media && !(parent && isTag(parent) && parent.name === "noscript"),
    )
    .map((style) => DomUtils.textContent(style))
    .filter((sheet) => sheet.length <= MAX_STYLE_SHEET)
    .join("");
  if (!/none|hidden|-\d{4}/.test(css)) return new Set();

  const hidden: string[] = [];
  let depth = 0;
  for (const rule of css.split("}")) {
    const [selectors = "", style = "", ...nested] = rule.split("{");
    // A rule within @media or the like holds only sometimes.
    if (depth === 0 && nested.length === 0 && HIDING_STYLE.test(style.replace(/\s+/g, ""))) {
      for (const selector of selectors.split(",")) hidden.push(selector.trim());
    }
    depth = Math.max(0, depth + (rule.includes("{") ? nested.length : -1));
  }
  const mentions = new Map<string, number>();
  for (const [name] of css.matchAll(/[.#][a-z_][\w-]*/gi)) mentions.set(name, (mentions.get(name) ?? 0) + 1);
  return new Set(hidden.filter((selector) => mentions.get(selector) === 1));
}

/** Whether the element is kept from a reader's sight. */
export function isHidden(element: Element, selectors: ReadonlySet<string>): boolean {
  const { hidden, style, id, class: classes, "aria-hidden": ariaHidden } = element.attribs;
  if (selectors.size > 0 && style === undefined) {
    if (id && selectors.has(`#${id}`)) return true;
    if (classes?.split(" ").some((name) => selectors.has(`.${name}`))) return true;
  }
  if (hidden !== undefined || ariaHidden === "true") return true;
  if (classes && HIDING_CLASS.test(classes) && !SHOWN_WHEN_WIDE.test(classes)) return true;
  return style !== undefined && hasHidingStyle(element, style.toLowerCase().replace(/\s+/g, ""));
}

function hasHidingStyle(element: Element, style: string): boolean {
  if (HIDING_STYLE.test(style)) return true;
  if (NO_ROOM.test(style) && style.includes("overflow:hidden") && !style.includes("padding")) return true;
  // Sections that fade in on scrolling start out transparent.
  if (TRANSPARENT.test(style) && !ANIMATED.test(style)) return true;
  // A wrapper sets its size to nothing to close the gaps between children, which set their own.
  if (TINY_TEXT.test(style) && !element.children.some(hasOwnStyle)) return true;
  const colour = COLOUR.exec(style)?.[1];
  if (!colour) return false;
  return colour === "transparent" ? !style.includes("background") : colour === BACKGROUND.exec(style)?.[1];
}

function hasOwnStyle(node: Element["children"][number]): boolean {
  return "attribs" in node && Boolean(node.attribs.style ?? node.attribs.class);
}

/** Whether a hidden element is one that a reader gets to see: a tab, a folded answer, or a part streamed in late. */
export function opensForReader({ name, attribs }: Element, controlled: ReadonlySet<string>): boolean {
  if (name === "html" || name === "body") return true;
  if (attribs.role === "tabpanel" || attribs.hidden === "until-found") return true;
  return attribs.id !== undefined && (controlled.has(attribs.id) || /^S:[\da-f]+$/.test(attribs.id));
}
