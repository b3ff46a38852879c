import { type ContentNode, findNodes, holds, isContentNode, textOf } from "./content-nodes.js";
import { HEADINGS, setOf } from "./tags.js";

const TEXT_PARTS = setOf("p dt dd figure");
const SECTION_CLASS = /(?:^|\s)(?:section|level\d|(?:ref)?sect\d)(?:\s|$)/;

/**
 * Whether an element's id names its subject rather than its purpose. Generators make the id of a section
 * from its heading, which may well be "Market share", "Cookies" or "Recent trends".
 */
export function isNamedForSubject(box: ContentNode, parent: ContentNode): boolean {
  if (HEADINGS.has(parent.name)) return true;
  if (!box.isBlock || box.text === 0 || box.linkText > 0.5 * box.text) return false;
  if (TEXT_PARTS.has(box.name)) return parent.prose > box.prose && !/^(?:body|footer)$/.test(parent.name);
  if (holds(box, ({ name }) => name === "form" || name === "button")) return false;
  const [table] = findNodes(box, ({ isData }) => isData);
  if (table && table.text > box.text / 2) return true;

  const heading = openingHeading(box);
  if (!heading || box.text === heading.text) return false;
  const { id = "", class: classes = "" } = box.attributes;
  if (SECTION_CLASS.test(classes)) return true;
  // Comments are headed "Comments" too, but each stands in a box of its own.
  const own = box.children.filter(isContentNode).filter(({ name }) => /^(?:p|ul|ol|dl|pre|table|section)$/.test(name));
  const isPlain = own.reduce((sum, { text }) => sum + text, 0) > (box.text - heading.text) / 2;
  return isPlain && (box.name === "section" || lettersOf(textOf(heading)).includes(lettersOf(id)));
}

function openingHeading(box: ContentNode): ContentNode | undefined {
  const first = box.children.filter(isContentNode).find(({ text }) => text > 0);
  return first && (HEADINGS.has(first.name) ? first : openingHeading(first));
}

function lettersOf(text: string): string {
  return text.toLowerCase().replace(/^sec[-_:]|\P{L}/gu, "");
}
