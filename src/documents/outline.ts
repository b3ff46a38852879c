import leven from "leven";
import { SourceboundError } from "../common/errors.js";
import { type Block, pageMarker, readBlocks } from "../text/blocks.js";
import { coverage, terms } from "../text/terms.js";

export interface OutlineEntry {
  level: number;
  title: string;
  /** The length of the section's Markdown, subsections included. */
  characters: number;
}

interface Extent {
  heading: Block;
  end: number;
}

const SUGGESTIONS = 5;
const COMPARED_CHARACTERS = 100;

export function outlineOf(markdown: string): OutlineEntry[] {
  return extentsOf(markdown).map(({ heading, end }) => ({
    level: heading.level ?? 1,
    title: heading.text,
    characters: end - heading.start,
  }));
}

/**
 * The Markdown under one heading, subsections included. Case, punctuation and the heading's number may be
 * left out of `name`; "Install > Linux" picks one of several equal headings.
 */
export function sectionOf(markdown: string, name: string): string {
  const extents = extentsOf(markdown);
  const found = findSection(extents, name);
  if (!found) throw new SourceboundError("not-found", `No section is called "${name}". ${suggest(extents, name)}`);
  const { heading, end } = found;
  const section = markdown.slice(heading.start, end).trimEnd();
  return heading.page ? `${pageMarker(heading.page)}\n\n${section}` : section;
}

function extentsOf(markdown: string): Extent[] {
  const extents: Extent[] = [];
  const open: Extent[] = [];
  for (const heading of readBlocks(markdown).filter((block) => block.kind === "heading")) {
    while ((open.at(-1)?.heading.level ?? 0) >= (heading.level ?? 1)) (open.pop() as Extent).end = heading.start;
    const extent = { heading, end: markdown.length };
    open.push(extent);
    extents.push(extent);
  }
  return extents;
}

function findSection(extents: Extent[], name: string): Extent | undefined {
  const path = name.split(/[>›]/).map(wordsOf);
  const wanted = wordsOf(name);
  const tests: ((heading: Block) => boolean)[] = [
    ({ text }) => text === name.trim(),
    ({ text }) => wanted !== "" && wordsOf(text) === wanted,
    ({ text }) => wanted !== "" && wordsOf(text).replace(/^(\d+ )+/, "") === wanted,
    ({ text, headings }) => path.length > 1 && holds(text, path.at(-1)) && path.every(isAmong(headings)),
    ({ text }) => holds(text, wanted),
  ];
  for (const test of tests) {
    const found = extents.find(({ heading }) => test(heading));
    if (found) return found;
  }
  return undefined;
}

function isAmong(headings: string[]): (words: string) => boolean {
  return (words) => headings.some((heading) => holds(heading, words));
}

function holds(title: string, words = ""): boolean {
  return words !== "" && ` ${wordsOf(title)} `.includes(` ${words} `);
}

function wordsOf(title: string): string {
  const words = title.normalize("NFKC").match(/[\p{L}\p{M}\p{N}]+/gu) ?? [];
  return words.join(" ").toLowerCase();
}

function suggest(extents: Extent[], name: string): string {
  if (extents.length === 0) return "The document has no headings.";
  const typed = wordsOf(name).slice(0, COMPARED_CHARACTERS);
  const nearest = [...new Set(extents.map(({ heading }) => heading.text.slice(0, COMPARED_CHARACTERS)))]
    .map((title) => ({
      title,
      shared: coverage(terms(typed), new Set(terms(title))),
      edits: leven(typed, wordsOf(title)),
    }))
    .sort((a, b) => b.shared - a.shared || a.edits - b.edits)
    .slice(0, SUGGESTIONS);
  return `The nearest are ${nearest.map(({ title }) => `"${title}"`).join(", ")}.`;
}
