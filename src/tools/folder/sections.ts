import { type Block, readBlocks } from "../../text/blocks.js";

/** The unit of search: what stands under one heading, or a part of it when that is long. */
export interface IndexedSection {
  headings: string[];
  text: string;
  /** Offsets of its Markdown in the document. */
  start: number;
  end: number;
  /** From 0 to 1: how much of it says something, rather than pointing elsewhere. */
  substance: number;
}

const SECTION_CHARACTERS = 2000;
const LINK_LABEL = /(?<!!)\[((?:\\.|[^[\]\\]){1,300})\]\(/g;
const LEADER_DOTS = /(?:\. ?){5}\s?\d+/;
const MIN_SUBSTANCE = 0.15;

export function splitSections(markdown: string): IndexedSection[] {
  const groups: Block[][] = [];
  let length = 0;
  const all = readBlocks(markdown);
  const titles = new Set(all.flatMap(({ kind, text }) => (kind === "heading" ? text : [])));
  for (const block of all) {
    const group = groups.at(-1);
    if (group && group[0]?.headings === block.headings && length < SECTION_CHARACTERS) {
      group.push(block);
      length += block.text.length;
    } else {
      groups.push([block]);
      length = block.text.length;
    }
  }
  return groups.map((blocks) => ({
    headings: blocks[0]?.headings ?? [],
    text: blocks.flatMap((block) => (block.kind === "heading" ? [] : block.text)).join("\n"),
    start: blocks[0]?.start ?? 0,
    end: blocks.at(-1)?.end ?? 0,
    substance: substanceOf(blocks, markdown, titles),
  }));
}

/** Indexes and tables of contents hold every keyword and no answer, so plain BM25 would rank them first. */
function substanceOf(blocks: Block[], markdown: string, titles: Set<string>): number {
  let all = 0;
  let pointing = 0;
  for (const block of blocks.filter(({ kind }) => kind !== "heading")) {
    all += block.text.length;
    if (titles.has(block.text) || isPointer(block, markdown.slice(block.start, block.end)))
      pointing += block.text.length;
  }
  return all === 0 ? 0.5 : Math.max(MIN_SUBSTANCE, 1 - pointing / all);
}

function isPointer({ kind, text }: Block, source: string): boolean {
  if (kind === "code") return false;
  if (LEADER_DOTS.test(text)) return true;
  let linked = 0;
  for (const [, label = ""] of source.matchAll(LINK_LABEL)) linked += label.length;
  const isSentence = /[.!?:。！？：]$/.test(text);
  return linked > text.length * (isSentence ? 0.7 : 0.25);
}
