import { escapeText } from "entities/escape";
import { statedStatus } from "../status.js";
import { readFragment } from "./html-fragment.js";
import { jatsMetadata } from "./jats-metadata.js";
import { type Content, type LeftOut, warningsOf } from "./reader.js";
import { formulaHtml, linkHtml, tableHtml } from "./rich-text.js";
import { asHtml } from "./xml-html.js";
import { hasOwnText, lineOf, PARAGRAPHS, scriptOf } from "./xml-line.js";
import { attributeOf, childOf, elementsOf, find, findAll, textOf, type XmlElement } from "./xml-tree.js";

/** The HTML for what DocBook, JATS, TEI and DITA call their elements. */
const TAGS = new Map(
  Object.entries({
    p: PARAGRAPHS.join(" "),
    ul: "list itemizedlist ul ref-list",
    ol: "orderedlist ol",
    li: "list-item listitem item li ref",
    pre: "preformat programlisting screen codeblock",
    blockquote: "disp-quote blockquote",
    div: "table-wrap fig boxed-text disp-formula def-list fn caption",
    s: "strike",
  }).flatMap(([tag, names]) => names.split(" ").map((name) => [name, tag])),
);
/** What a paper's file holds for machines, or what is written from its front matter. */
const NOT_TEXT = /^(?:front|front-stub|processing-meta|object-id|indexterm|alt-text|colspec)$/;
const TITLE = /^(?:title|article-title|head)$/;
/** Publishers wrap each formula in a whole LaTeX document. */
const AROUND_TEX = /^[\s\S]*\\begin\{document\}|\\end\{document\}|\$/g;
/** Parts of a reference or a name, which the markup alone keeps apart. */
const FIELDS = /^(?:element-citation|nlm-citation|person-group|name|kwd-group|pub-date)$/;

/** An article or a book. The front matter of a paper in JATS gives its metadata. */
export function readArticle(roots: XmlElement[]): Content {
  const [root] = roots;
  const front = childOf(root, "front", "article-meta");
  const title = lineOf(
    front ? find(childOf(front, "title-group"), "article-title") : (find(root, "article-title") ?? find(root, "title")),
  );
  const leftOut: LeftOut = new Set();
  const abstracts = elementsOf(front, "abstract").map((abstract) =>
    childOf(abstract, "title")
      ? htmlOf(abstract, 1, false, leftOut)
      : `<h2>Abstract</h2>${htmlOf(abstract, 2, false, leftOut)}`,
  );
  const opening = front ? `<h1>${escapeText(title)}</h1>${abstracts.join("")}` : "";
  const html = roots.map((element) => htmlOf(element, front ? 1 : 0, false, leftOut)).join("");
  const metadata = front
    ? jatsMetadata(front, childOf(root, "front", "journal-meta"))
    : { status: statedStatus(root?.attributes.status) };
  return { title, ...readFragment(withCitations(opening + html)), metadata, warnings: warningsOf(leftOut) };
}

/** `level` is that of the heading above. `inLine` says that the element stands among text. */
function htmlOf(element: XmlElement, level: number, inLine: boolean, leftOut: LeftOut): string {
  const { name } = element;
  if (NOT_TEXT.test(name) && (name !== "front" || childOf(element, "article-meta"))) return "";
  if (name === "math") return asHtml(element);
  if (name === "tex-math") return formulaHtml(textOf(element).replace(AROUND_TEX, ""));
  if (/^(?:break|br|lb)$/.test(name)) return "<br>";
  if (/^(?:(?:inline-)?graphic|imagedata)$/.test(name)) leftOut.add("pictures");
  if (name === "alternatives") {
    const best =
      ["table", "math", "tex-math"].map((form) => childOf(element, form)).find(Boolean) ?? elementsOf(element)[0];
    return best ? htmlOf(best, level, inLine, leftOut) : "";
  }
  if (/^(?:tgroup|table|informaltable)$/.test(name) && !childOf(element, "tgroup")) return tableOf(element, leftOut);

  const isText = inLine || hasOwnText(element) || PARAGRAPHS.includes(name);
  const title =
    isText || FIELDS.test(name) || name === "caption"
      ? undefined
      : elementsOf(element).find((child) => TITLE.test(child.name));
  const label = title && childOf(element, "label");
  const inner = title ? Math.min(level + 1, 6) : level;
  const isRun = isText || FIELDS.test(name) || name === "ref";
  const parts = element.children.map((child, index) => {
    if (typeof child === "string") return escapeText(child);
    if (child === title || child === label) return "";
    // Two fields side by side, as a surname and a given name, or a volume and a page.
    const gap =
      typeof element.children[index - 1] === "object" && (!isText || FIELDS.test(name) || name === "mixed-citation")
        ? " "
        : "";
    return gap + htmlOf(child, inner, isRun, leftOut);
  });
  const heading = title ? `<h${inner}>${escapeText(`${lineOf(label)} ${lineOf(title)}`)}</h${inner}>` : "";
  return heading + wrapped(element, parts.join(""), inLine);
}

function wrapped(element: XmlElement, html: string, inLine: boolean): string {
  const { name, attributes } = element;
  const isCitation =
    name === "xref" &&
    /^(?:bibr|fn|table-fn|aff|)$/.test(attributes["ref-type"] ?? "") &&
    /^[\d,–\s-]+$/.test(textOf(element));
  if (isCitation) return `<cite>${escapeText(textOf(element).trim())}</cite>`;
  if (name === "ext-link" || name === "ulink") return linkHtml(html, attributeOf(element, "href") ?? attributes.url);
  const script = html.includes("<cite>") ? undefined : scriptOf(element);
  const tag = attributes["list-type"] === "order" ? "ol" : (script ?? TAGS.get(name) ?? (inLine ? undefined : "div"));
  return tag ? `<${tag}>${html}</${tag}>` : html;
}

/** The numbers of references and notes go in brackets, so that none runs into the figure before it. */
function withCitations(html: string): string {
  return html.replace(
    /([[(]?)((?:<cite>[^<]*<\/cite>[,–\s-]{0,3}(?=<cite>)){0,50}<cite>[^<]*<\/cite>)/g,
    (_, bracket: string, run: string) => {
      const numbers = run.replaceAll("</cite><cite>", ",").replace(/<\/?cite>/g, "");
      return bracket ? bracket + numbers : `[${numbers}]`;
    },
  );
}

function tableOf(table: XmlElement, leftOut: LeftOut): string {
  const columns = findAll(table, "colspec").map(({ attributes }) => attributes.colname);
  const headerRows = new Set(findAll(find(table, "thead"), "tr", "row"));
  const rows = findAll(table, "tr", "row").map((row) => {
    return elementsOf(row).map((cell) => {
      const { colspan, cols, rowspan, rows, morerows, namest, nameend } = cell.attributes;
      return {
        html: htmlOf({ ...cell, name: "span" }, 6, true, leftOut),
        columns: Number(colspan ?? cols) || (namest ? columns.indexOf(nameend) - columns.indexOf(namest) + 1 : 1),
        rows: Number(rowspan ?? rows) || Number(morerows ?? 0) + 1,
        isHeader: headerRows.has(row) || cell.name === "th",
      };
    });
  });
  const caption = lineOf(childOf(table, "caption") ?? childOf(table, "title") ?? childOf(table, "head"));
  return `<p>${escapeText(caption)}</p>${tableHtml(rows)}`;
}
