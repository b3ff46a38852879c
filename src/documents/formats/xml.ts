import { decodeHTMLStrict } from "entities/decode";
import { type Data, dataMarkdown, type Field } from "./data.js";
import { type Content, type Input, unreadable } from "./reader.js";
import { hasOwnText, lineOf, PARAGRAPHS } from "./xml-line.js";
import { childOf, elementsOf, findAll, parseXml, textOf, type XmlElement } from "./xml-tree.js";

export async function read({ text, url }: Input): Promise<Content> {
  const roots = elementsOf(parseXml(withNamedCharacters(text)));
  const [root] = roots;
  if (!root) throw unreadable("The XML holds no element. Get a complete copy.");
  const isWhole = /(?:<\/[^<>]+|\/|--|\?)>$/.test(text.trimEnd().slice(-500));
  const warnings = isWhole ? [] : ["The XML is cut short, so its end is missing."];
  const isFeed = /^(rss|feed|RDF)$/.test(root.name) && findAll(root, "item", "entry").length > 0;
  if (isFeed) return { ...(await import("./feed.js")).readFeed(root, url), warnings };

  if (
    childOf(root, "front", "article-meta") ||
    findAll(root, ...PARAGRAPHS).some((paragraph) => /\S \S/.test(textOf(paragraph)))
  ) {
    const article = (await import("./xml-article.js")).readArticle(roots);
    return { ...article, warnings: [...warnings, ...(article.warnings ?? [])] };
  }
  const data = roots.length === 1 ? toData(root) : roots.map(toField);
  return { title: lineOf(childOf(root, "title")), markdown: dataMarkdown(data), warnings };
}

/** Papers write a minus as &minus;, which their DTDs define as HTML does. */
function withNamedCharacters(xml: string): string {
  return xml.replace(/&(?!(?:amp|lt|gt|quot|apos);)\w{2,30};/gi, (entity) => decodeHTMLStrict(entity));
}

function toField(element: XmlElement): Field {
  return { name: element.name, value: toData(element) };
}

function toData(element: XmlElement): Data {
  const attributes = Object.entries(element.attributes)
    .filter(([name]) => !/^(xmlns|xsi:|xml:)/.test(name))
    .map(([name, value]) => ({ name, value }));
  if (!hasOwnText(element)) return [...attributes, ...elementsOf(element).map(toField)];
  const remarks = attributes.map(({ name, value }) => `${name}: ${value}`).join(", ");
  return lineOf(element) + (remarks && ` (${remarks})`);
}
