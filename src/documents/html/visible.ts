import { type Element, isTag, isText } from "domhandler";
import { DomUtils } from "htmlparser2";
import { oneLine } from "../../text/format.js";
import { removeInvisible } from "../../text/invisible.js";
import { type ContentNode, findNodes, holds, measure } from "./content-nodes.js";
import { hiddenSelectors, isHidden, opensForReader } from "./hidden.js";
import { formulaOf } from "./maths.js";
import type { ParsedPage } from "./parse.js";
import { isDataTable } from "./tables.js";
import { BLOCKS, setOf } from "./tags.js";

const NEVER_TEXT = setOf(`
  head title script style template svg canvas iframe object embed audio video map select datalist textarea input
  meta link source noembed noframes rt rp`);
/** Names that describe a box's state, styling or subject rather than its purpose: `has-sidebar`, `tag-social`. */
const MISLEADING_NAME = /^(?:has|no|with|tag|category)[-_]|[:[]/;
const MAX_NAMES = 500;

/** What a reader sees of a page, measured. */
export function visiblePage({ root, declarations }: ParsedPage): ContentNode {
  const selectors = hiddenSelectors(declarations);
  const page = visibleNodes(root, (element) => isHidden(element, selectors));
  if (page.prose > 300 || holds(page, ({ name }) => name === "h1")) return page;

  // Some sites hide the whole page until their scripts have loaded. Only what wraps the main heading is unveiled.
  const veils = new Set<unknown>();
  const [heading] = DomUtils.getElementsByTagName("h1", root, true, 1);
  for (let wrapper = heading?.parent; wrapper; wrapper = wrapper.parent) veils.add(wrapper);
  const lasting = page.text === 0 ? new Set<string>() : selectors;
  const unveiled = visibleNodes(root, (element) => !veils.has(element) && isHidden(element, lasting));
  return unveiled.text > 1000 + 3 * page.text ? unveiled : page;
}

function visibleNodes(root: Element, isOutOfSight: (element: Element) => boolean): ContentNode {
  const controlled = new Set<string>();
  const knownHints = new Map<string, string[]>();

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

  function boxOf(element: Element): ContentNode {
    const box = createBox(element.name, element.attribs);
    for (const node of element.children) {
      if (isText(node)) box.children.push(removeInvisible(node.data));
      if (!isTag(node)) continue;
      const controls = node.attribs["aria-controls"];
      if (controls) controlled.add(controls);
      if (isOutOfSight(node) && !opensForReader(node, controlled)) continue;
      const formula = formulaOf(node);
      if (formula) {
        box.children.push(createBox("math", { display: formula.display ? "block" : "inline" }, [oneLine(formula.tex)]));
      } else if (!NEVER_TEXT.has(node.name)) box.children.push(boxOf(node));
    }
    return box;
  }

  const page = measure(boxOf(root));
  markDataTables(page);
  return page;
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
