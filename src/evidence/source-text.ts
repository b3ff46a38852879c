import { createSizedCache } from "../common/sized-cache.js";
import type { Evidence } from "../state/result.js";
import { type Block, readBlocks } from "../text/blocks.js";
import { splitSentences } from "../text/sentences.js";
import { contentTerms } from "./wording/vocabulary.js";

export interface SourceInput {
  id: number;
  url: string;
  title: string;
  markdown: string;
  retracted?: boolean;
  /** The quotes that a writer was given, and how each was put. They lead a judge to the right place in the page. */
  hints?: { quote: string; statement: string }[];
}

/** A source against which quotes and claims are checked. */
export interface SourceText extends SourceInput {
  /** Parsed on first use, then kept. */
  units(): Unit[];
}

/** The smallest thing that a source says: a sentence, a heading, a table row or a piece of code. */
export interface Unit {
  text: string;
  /** Its offset in the block's text. */
  start: number;
  block: Block;
  /** Filled in by `termsOf`. */
  terms?: string[];
}

const MAX_UNIT_LENGTH = 1000;
const MAX_CACHED_CHARACTERS = 1_500_000;
const PIECE = new RegExp(String.raw`[^]{1,${MAX_UNIT_LENGTH}}(?:\s|$)|[^]{1,${MAX_UNIT_LENGTH}}`, "gu");

/** A run's sources are read for its notes, its claims, the judge's quotes and conflicts. Those of a usual run all fit. */
const cached = createSizedCache<Unit[]>(MAX_CACHED_CHARACTERS);

export function prepareSource(input: SourceInput): SourceText {
  let units: Unit[] | undefined;
  return { ...input, units: () => (units ??= readUnits(input.markdown)) };
}

export function readUnits(markdown: string): Unit[] {
  return cached.get(markdown) ?? cached.set(markdown, splitUnits(markdown), markdown.length);
}

export function termsOf(unit: Unit): string[] {
  unit.terms ??= contentTerms(unit.text);
  return unit.terms;
}

function splitUnits(markdown: string): Unit[] {
  return readBlocks(markdown).flatMap((block) => {
    const isProse = block.kind === "paragraph" || block.kind === "item";
    const parts = isProse ? splitSentences(block.text) : [{ text: block.text, start: 0 }];
    return parts.flatMap(({ text, start }) => {
      if (text.length <= MAX_UNIT_LENGTH) return { text, start, block };
      return [...text.matchAll(PIECE)].map((piece) => ({ text: piece[0], start: start + piece.index, block }));
    });
  });
}

export function evidenceOf(sourceId: number, quote: string, { page, fromImage }: Partial<Block>): Evidence {
  return { sourceId, quote: quote.trim(), ...(page ? { page } : {}), ...(fromImage ? { fromImage } : {}) };
}
