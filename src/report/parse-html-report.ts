import { type AnyNode, type Document, DomHandler, type Element, isTag, isText } from "domhandler";
import { DomUtils, Parser } from "htmlparser2";
import { SourceboundError } from "../common/errors.js";
import { htmlNodes, htmlRuns, type Special } from "./audit/html-nodes.js";
import { type ParsedReport, parseReport, readClaims } from "./parse-report.js";
import { GENERATOR } from "./parts/compose.js";
import type { Inline } from "./tree/nodes.js";
import { writeNodes, writeParagraph } from "./tree/write-markdown.js";

const MAX_CHARACTERS = 20_000_000;
const DEEPEST_NESTING = 300;
const BOILERPLATE = new Set(
  "head title script style noscript template svg nav button select textarea iframe".split(" "),
);
const NOTE_HOLDERS = new Set(["li", "p", "dd", "tr", "div", "aside"]);
const MARKER = /^[[(]?(?:(?:note )?\d{1,4}|[a-z*†‡])[\])]?$/i;
// After a figure or a unit, a raised number is a power.
const TAKES_POWER = /(?:\d|\b[kcm]?m|\bft|\b[a-zA-Z])$/;

/**
 * The claims in anyone's HTML report, each with the pages that it cites. The whole page is read, since
 * extracting its main content would often lose the notes.
 */
export function parseHtmlReport(html: string, url?: string): ParsedReport {
  if (html.length > MAX_CHARACTERS) {
    throw new SourceboundError("too-large", "The page has more than twenty million characters. Check it in parts.");
  }
  const document = parseShallow(html);
  const elements = elementsOf(document.children);
  if (elements.some(({ attribs }) => attribs.name === "generator" && attribs.content === GENERATOR)) {
    const findings = elements.filter((element) => hasClass(element, "findings"));
    return readClaims(writeNodes(htmlNodes(findings, ourSpecial)), { url });
  }

  const { markers, notes } = findFootnotes(elements);
  const special: Special = (element) => {
    const marker = markers.get(element) ?? raisedNumbers(element);
    if (marker) return [{ kind: "text", text: marker }];
    return notes.has(element) || isBoilerplate(element) ? [] : undefined;
  };
  const definitions = [...notes].map(([note, number]) => {
    return `[^note-${number}]: note ${writeParagraph(htmlRuns(note, (part) => (isBoilerplate(part) ? [] : undefined)))}`;
  });
  return parseReport([writeNodes(htmlNodes(document.children, special)), ...definitions].join("\n\n"), url);
}

/** The parser slows with the square of the depth, so the limit is enforced while it runs. */
function parseShallow(html: string): Document {
  const handler = new DepthLimitedHandler(undefined, { withStartIndices: true });
  new Parser(handler).end(html);
  return handler.root;
}

class DepthLimitedHandler extends DomHandler {
  override onopentag(name: string, attributes: Record<string, string>): void {
    if (this.tagStack.length > DEEPEST_NESTING) {
      throw new SourceboundError(
        "too-large",
        `The page nests more than ${DEEPEST_NESTING} elements deep. Save it as Markdown.`,
      );
    }
    super.onopentag(name, attributes);
  }
}

function elementsOf(nodes: AnyNode[], found: Element[] = []): Element[] {
  for (const element of nodes.filter(isTag)) {
    found.push(element);
    elementsOf(element.children, found);
  }
  return found;
}

function hasClass({ attribs }: Element, name: string): boolean {
  return attribs.class?.split(" ").includes(name) ?? false;
}

function ourSpecial(element: Element): Inline[] | undefined {
  if (hasClass(element, "chart")) return [];
  if (hasClass(element, "reasoning")) return undefined;
  if (!hasClass(element, "cite"))
    return ["tip", "mark", "legend"].some((name) => hasClass(element, name)) ? [] : undefined;
  const href = DomUtils.getElementsByTagName("a", element)[0]?.attribs.href;
  return href ? [{ kind: "text", text: "source", href }] : [];
}

function isBoilerplate(element: Element): boolean {
  const { name, attribs } = element;
  if (BOILERPLATE.has(name) || "hidden" in attribs || /^(?:navigation|banner|tooltip)$/.test(attribs.role ?? ""))
    return true;
  // A page's footer is boilerplate unless the references are in it.
  return name === "footer" && !DomUtils.findOne((inner) => /^(?:ol|h[1-6])$/.test(inner.name), element.children);
}

/** A footnote's marker is a short link to somewhere further down. A link back up is not one. */
function findFootnotes(elements: Element[]): { markers: Map<Element, string>; notes: Map<Element, number> } {
  const targets = new Map(elements.map((element) => [element.attribs.id ?? element.attribs.name, element]));
  const markers = new Map<Element, string>();
  const notes = new Map<Element, number>();
  for (const anchor of elements) {
    const { href } = anchor.attribs;
    const target = href?.startsWith("#") ? targets.get(href.slice(1)) : undefined;
    if (!target || !MARKER.test(DomUtils.textContent(anchor).trim())) continue;
    const note = holderOf(target);
    if (!note || (note.startIndex ?? 0) < (anchor.startIndex ?? 0)) continue;
    if (!notes.has(note)) notes.set(note, notes.size + 1);
    markers.set(anchor, `[^note-${notes.get(note)}]`);
  }
  return { markers, notes };
}

function holderOf(element: Element): Element | undefined {
  if (NOTE_HOLDERS.has(element.name)) return element;
  return element.parent && isTag(element.parent) ? holderOf(element.parent) : undefined;
}

/** `<sup>1,2</sup>` with no link, as "[1,2]"; a power, as "^2". */
function raisedNumbers({ name, children, prev }: Element): string | undefined {
  const [only] = children;
  const numbers = name === "sup" && children.length === 1 && only && isText(only) ? only.data.trim() : "";
  if (!/^\d[\d,– -]{0,30}$/.test(numbers)) return undefined;
  return prev && isText(prev) && TAKES_POWER.test(prev.data.slice(-4)) ? `^${numbers}` : `[${numbers}]`;
}
