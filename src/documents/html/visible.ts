import { type Element, isTag, isText } from "domhandler";
import { oneLine } from "../../text/format.js";
import { removeInvisible } from "../../text/invisible.js";
import { asShownIn, tickBox } from "../symbol-fonts.js";
import { type ContentNode, findNodes, isContentNode, measure, removeNodes, textOf } from "./content-nodes.js";
import { hiddenSelectors, isHidden, opensForReader } from "./hidden.js";
import { iconIn } from "./icons.js";
import { formulaOf } from "./maths.js";
import type { ParsedPage } from "./parse.js";
import { isNamedForSubject } from "./section-ids.js";
import { isDataTable } from "./tables.js";
import { BLOCKS, setOf } from "./tags.js";
import { typeStyles } from "./type-styles.js";
import { findVeils } from "./veils.js";

const NEVER_TEXT = setOf(`
  head title script style template svg canvas iframe object embed audio video map select datalist textarea input
  meta link source noembed noframes rt rp`);
/** Names that describe a box's state, styling or subject rather than its purpose: `has-sidebar`, `tag-social`. */
const MISLEADING_NAME = /^(?:has|no|with|tag|category)[-_]|[:[]/;
const MAX_NAMES = 500;
const MIN_PROSE = 300;
/** More prose than even a consent dialog has. */
const MAX_BESIDE_VEIL = 5000;
const NONE: ReadonlySet<string> = new Set();

/** What a reader sees of a page, measured. */
export function visiblePage(parsed: ParsedPage): ContentNode {
  const selectors = hiddenSelectors(parsed.declarations);
  return visibleNodes(parsed, (element) => isHidden(element, selectors));
}

/** The same for a web page, which may be veiled as a whole. `hidesMost` says that it still is. */
export function unveiledPage(parsed: ParsedPage): { page: ContentNode; hidesMost: boolean } {
  function unveil(selectors: ReadonlySet<string>): { page: ContentNode; hidesMost: boolean } {
    const isVeil = (element: Element): boolean => isHidden(element, selectors) && !opensForReader(element, NONE);
    const plain = visibleNodes(parsed, (element) => isHidden(element, selectors));
    if (plain.prose > MAX_BESIDE_VEIL) return { page: plain, hidesMost: false };
    const { lifted, hidesMost } = findVeils(parsed.root, isVeil);
    if (lifted.size === 0) return { page: plain, hidesMost: hidesMost && plain.prose < MIN_PROSE };
    return { page: visibleNodes(parsed, (element) => !lifted.has(element) && isHidden(element, selectors)), hidesMost };
  }
  const unveiled = unveil(hiddenSelectors(parsed.declarations));
  // A style sheet that hides every word is one that a script takes away.
  return unveiled.page.text === 0 ? unveil(NONE) : unveiled;
}

function visibleNodes({ root, declarations }: ParsedPage, isOutOfSight: (element: Element) => boolean): ContentNode {
  const controlled = new Set<string>();
  const knownHints = new Map<string, string[]>();
  const styleOf = typeStyles(declarations);

  function createBox(
    name: string,
    attributes: Record<string, string>,
    children: ContentNode["children"] = [],
  ): ContentNode {
    // A long id is the slug of a heading, and says nothing of the box.
    const { id = "", class: classes = "" } = attributes;
    const names = id && id.split("-", 4).length < 4 ? `${id} ${classes}` : classes;
    let hints = knownHints.get(names);
    if (!hints) {
      hints = hintsIn(names);
      knownHints.set(names, hints);
    }
    const isBlock = BLOCKS.has(name);
    return { name, attributes, children, isBlock, isData: false, hints, text: 0, linkText: 0, prose: 0 };
  }

  function boxOf(element: Element, outerFont?: string): ContentNode {
    const { script, font = outerFont } = styleOf(element) ?? {};
    const box = createBox(script ?? element.name, element.attribs);
    for (const node of element.children) {
      if (isText(node)) box.children.push(removeInvisible(font ? asShownIn(font, node.data) : node.data));
      if (!isTag(node)) continue;
      const controls = node.attribs["aria-controls"];
      if (controls) controlled.add(controls);
      if (isOutOfSight(node) && !opensForReader(node, controlled)) continue;
      const formula = formulaOf(node);
      if (formula) {
        box.children.push(createBox("math", { display: formula.display ? "block" : "inline" }, [oneLine(formula.tex)]));
      } else if (isMarkedBox(node)) box.children.push(`${tickBox("checked" in node.attribs)} `);
      else if (!NEVER_TEXT.has(node.name)) box.children.push(boxOf(node, font));
    }
    if (element.name === "td" || element.name === "th" || element.attribs.role === "cell") spellIcon(box, element);
    return box;
  }

  const page = measure(boxOf(root));
  markDataTables(page);
  forgetSubjectIds(page);
  return page;
}

/** A box that shows a state, as in a list of tasks, rather than asking for one. */
function isMarkedBox({ name, attribs }: Element): boolean {
  return name === "input" && attribs.type === "checkbox" && "disabled" in attribs;
}

/** In a cell with no words, an icon is the value, or the sign of the figure beside it. */
function spellIcon(box: ContentNode, cell: Element): void {
  const icon = iconIn(cell);
  const text = icon ? textOf(box).trim() : "";
  if (!icon || text.includes(icon.label)) return;
  // An icon font draws a tick for the word "check".
  const isGlyphName = /material-(?:icons|symbols)/.test(icon.element.attribs.class ?? "");
  if (/[\p{L}✓✔✗✘✅❌]/u.test(text) && !isGlyphName) return;
  removeNodes(box, ({ attributes }) => attributes === icon.element.attribs);
  box.children.unshift(`${icon.label} `);
}

function forgetSubjectIds(box: ContentNode): void {
  for (const child of box.children) {
    if (!isContentNode(child)) continue;
    const { id, class: classes = "" } = child.attributes;
    if (id && child.hints.length > 0 && isNamedForSubject(child, box)) child.hints = hintsIn(classes);
    forgetSubjectIds(child);
  }
}

/** Generated names such as `css-1ad3x` and `bAdQz` must not yield words by chance. */
function hintsIn(names: string): string[] {
  return names
    .slice(0, MAX_NAMES)
    .split(/\s+/)
    .filter((name) => !MISLEADING_NAME.test(name))
    .join(" ")
    .replace(/(?<=[a-z]{2})(?=[A-Z][a-z]{2})/g, " ")
    .toLowerCase()
    .split(/\d?(?:[^a-z\d]+|$)/)
    .filter((word) => word.length > 1);
}

function markDataTables(box: ContentNode): void {
  for (const table of findNodes(box, ({ name }) => name === "table")) {
    table.isData = isDataTable(table);
    if (!table.isData) markDataTables(table);
  }
}
