import { escapeAttribute, escapeText } from "entities/escape";
import type { Link } from "../../state/document.js";
import { oneLine } from "../../text/format.js";
import { markScript, scriptNamed, spellScripts } from "../../text/inline.js";
import type { Addresses } from "./addresses.js";
import { codeBlockOf, isLineNumbers, languageOf } from "./code.js";
import { type ContentNode, findNodes, holds, isContentNode, spelledTextOf, textOf } from "./content-nodes.js";
import { imageOf } from "./images.js";
import { areSeparateLabels } from "./labels.js";
import { listMarkers } from "./list-markers.js";
import { captionOf, entriesOf, gridOf } from "./tables.js";
import { HEADINGS, setOf } from "./tags.js";

/** Each level of list or quotation indents every line within it, so deeper ones are set flat. */
const MAX_INDENTS = 8;
const MAX_SCRIPT = 40;
const CODE = setOf("code kbd samp tt");
const MARKS = new Map(
  Object.entries({ b: "strong", strong: "strong", i: "em", em: "em", del: "del", s: "del", strike: "del" }),
);
/** The text of a permalink, or of the way back from a footnote. */
const ANCHOR_SIGN = /^[#¶§↩↑^🔗]\p{Variation_Selector}?$/u;
const ADMONITION = /(?:^|\s)(?:admonition|callout|note|tip|warning|caution|important)(?:\s|$)/;

interface Context {
  addresses: Addresses;
  links: Map<string, Link>;
  images: Map<string, Link>;
  indents: number;
  /** The inline elements already open, which Markdown cannot nest in themselves. */
  marks: string[];
  /** Within a heading or a table cell, where no line may break. */
  oneLine?: boolean;
  /** Within a note or a warning, whose heading opens no section of the page. */
  inAdmonition?: boolean;
  language?: string;
  /** A link around several blocks, and the one of them that carries it. */
  card?: { href: string | undefined; title: ContentNode };
}

/** The content as the least HTML that says the same, since turndown's time goes by the elements it is given. */
export function simplify(content: ContentNode, addresses: Addresses): { html: string; links: Link[]; images: Link[] } {
  const context: Context = { addresses, links: new Map(), images: new Map(), indents: 0, marks: [] };
  // Word processors cut one bold phrase into many runs.
  const joined = render(content, context).replace(/<\/(strong|em|del)><\1>/g, "");
  const html = spellScripts(joined).replace(/ ?(?:<(?:p|br)> ?)+/g, (breaks) =>
    breaks.trim() === "<br>" ? "<br>" : "<p>",
  );
  return { html, links: [...context.links.values()], images: [...context.images.values()] };
}

function render(box: ContentNode, context: Context): string {
  if (box.name === "br") return context.oneLine ? " " : "<br>";
  if (box.name === "img") return image(box, context);
  if (box.name === "math")
    return `<var title="${context.oneLine ? "inline" : box.attributes.display}">${plain(box)}</var>`;
  if (!box.isBlock) return inline(box, context);
  if (context.oneLine && box.name === "pre") return ` ${code(box)} `;
  if (context.oneLine)
    return ` ${box.name === "li" && Number(box.attributes.value) ? `${Number(box.attributes.value)}. ` : ""}${contents(box, context)} `;
  return isLineNumbers(box) ? "" : block(box, context);
}

function contents(box: ContentNode, context: Context): string {
  if (box === context.card?.title) return link(box, context.card.href, { ...context, card: undefined });
  let html = "";
  let previous: ContentNode | string = "";
  for (const child of box.children) {
    if (areSeparateLabels(previous, child, box)) html += " ";
    html += isContentNode(child) ? render(child, context) : escapeText(child.replace(/\s+/g, " "));
    previous = child;
  }
  return html;
}

function plain(box: ContentNode): string {
  return escapeText(spelledTextOf(box).replace(/\s+/g, " "));
}

function code(box: ContentNode): string {
  return wrap("code", plain(box));
}

function wrap(tag: string, html: string, attributes = ""): string {
  return html.trim() ? `<${tag}${attributes}>${html}</${tag}>` : html;
}

function inline(box: ContentNode, context: Context): string {
  if (CODE.has(box.name) && (box.linkText === 0 || context.marks.includes("a"))) return code(box);
  if (box.name === "a" && box !== context.card?.title) return link(box, box.attributes.href, context);
  const mark = MARKS.get(box.name);
  if (mark && box.text > 0 && !context.marks.includes(mark)) {
    return wrap(mark, contents(box, { ...context, oneLine: true, marks: [...context.marks, mark] }));
  }
  const script = scriptNamed(box.name);
  if (script && box.linkText === 0 && box.text > 0 && box.text < MAX_SCRIPT)
    return markScript(plain({ ...box, name: "span" }), script);
  const html = contents(box, context);
  if (box.name === "q") return `“${html}”`;
  // The number of a note must not run into the figure before it.
  if (script && box.linkText > 0 && /^\d[\d,–\s-]*$/.test(textOf(box).trim())) return `[${html}]`;
  return html;
}

function link(box: ContentNode, href: string | undefined, context: Context): string {
  if (context.marks.includes("a")) return contents(box, context);
  const text = oneLine(textOf(box));
  if (context.addresses.isAnchor(href)) return ANCHOR_SIGN.test(text) ? "" : contents(box, context);
  const url = context.addresses.resolve(href);
  if (!url) return contents(box, context);

  if (!context.links.get(url)?.text) context.links.set(url, { url, text });
  if (!text) return contents(box, context);
  const html = contents(box, { ...context, oneLine: true, marks: [...context.marks, "a"] });
  return wrap("a", html, ` href="${escapeAttribute(url)}"`);
}

function image(box: ContentNode, context: Context): string {
  const found = imageOf(box, context.addresses);
  if (!found || context.images.has(found.url)) return "";
  context.images.set(found.url, found);
  return `<img src="${escapeAttribute(found.url)}" alt="${escapeAttribute(found.text)}">`;
}

function block(box: ContentNode, outer: Context): string {
  const language = languageOf(box);
  const context = language ? { ...outer, language } : outer;
  const { name } = box;
  if (name === "hr") return "<hr>";
  if (name === "pre" || name === "code") return codeBlock(box, context);
  if (HEADINGS.has(name) && context.inAdmonition) return boldLine(box, context);
  if (HEADINGS.has(name)) return wrap(name, contents(box, { ...context, oneLine: true, marks: ["strong"] }));
  if (name === "a" && box.text > 0) return paragraphs(box, { ...context, card: cardOf(box) });
  if (box.isData) return table(box, context);

  const indented = { ...context, indents: context.indents + 1 };
  if (indented.indents <= MAX_INDENTS && box.text > 0) {
    if (name === "ul" || name === "ol") return list(box, indented);
    if (name === "blockquote") return wrap("blockquote", contents(box, indented));
    if (isAdmonition(box)) return wrap("blockquote", contents(box, { ...indented, inAdmonition: true }));
    const entries = entriesOf(box);
    if (entries) return entries.above.map((part) => paragraphs(part, context)).join("") + list(entries.list, indented);
  }
  if ((name === "dt" || name === "summary") && box.linkText < box.text && !holds(box, (inner) => inner.isBlock)) {
    return boldLine(box, context);
  }
  return paragraphs(box, context);
}

function boldLine(box: ContentNode, context: Context): string {
  return `<p>${wrap("strong", contents(box, { ...context, oneLine: true, marks: ["strong"] }))}<p>`;
}

function isAdmonition(box: ContentNode): boolean {
  return box.name !== "p" && box.text < 2000 && ADMONITION.test(box.attributes.class ?? "");
}

/** A mere wrapper leaves only its line breaks, so that what turndown gets is flat however deep the page. */
function paragraphs(box: ContentNode, context: Context): string {
  return `<p>${contents(box, context)}<p>`;
}

function cardOf(anchor: ContentNode): Context["card"] {
  const [heading] = findNodes(anchor, ({ name, text }) => HEADINGS.has(name) && text > 0);
  const lines = findNodes(anchor, ({ children }) =>
    children.some((child) => !isContentNode(child) && child.trim() !== ""),
  );
  const title =
    heading ?? lines.reduce((longest, line) => (line.text > longest.text ? line : longest), lines[0] ?? anchor);
  return { href: anchor.attributes.href, title };
}

function codeBlock(box: ContentNode, context: Context): string {
  const [pre] = findNodes(box, ({ name }) => name === "pre");
  const { code, language = context.language ?? "" } = codeBlockOf(pre?.text === box.text ? pre : box);
  return code && `<pre lang="${language}">${escapeText(code)}</pre>`;
}

function list(box: ContentNode, context: Context): string {
  const markerOf = listMarkers(box);
  const items = box.children.map((child) => {
    if (!isContentNode(child)) return wrap("li", escapeText(oneLine(child)), ' title="-"');
    const html = child.name === "li" ? contents(child, context) : render(child, context);
    if (!html.replaceAll("<p>", "").trim()) return "";
    if (child.name === "ul" || child.name === "ol") return `<li title=" ">${html}</li>`;
    const marker = markerOf(child);
    // Markdown counts only in digits.
    if (/^[a-z]/i.test(marker)) return `<li title="-">${html.replace(/^(?: ?<p>)*/, `$&${marker} `)}</li>`;
    return `<li title="${marker}">${html}</li>`;
  });
  return wrap("ul", items.join(""));
}

function table(box: ContentNode, context: Context): string {
  const grid = gridOf(box, (cell) => contents(cell, { ...context, oneLine: true }).trim());
  const caption = captionOf(box);
  if (!grid) return paragraphs(box, context);
  const rows = grid.rows.map((cells) => `<tr>${cells.map((cell) => `<td>${cell}</td>`).join("")}</tr>`);
  return `${caption ? paragraphs(caption, context) : ""}<p>${grid.title}</p><table>${rows.join("")}</table>`;
}
