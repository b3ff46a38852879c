import type { Evidence } from "../state/result.js";
import { type Block, readBlocks } from "../text/blocks.js";
import { splitSentences } from "../text/sentences.js";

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
}

const MAX_UNIT_LENGTH = 1000;
const PIECE = new RegExp(String.raw`[^]{1,${MAX_UNIT_LENGTH}}(?:\s|$)|[^]{1,${MAX_UNIT_LENGTH}}`, "gu");

export function prepareSource(input: SourceInput): SourceText {
  let units: Unit[] | undefined;
  return { ...input, units: () => (units ??= readUnits(input.markdown)) };
}

export function readUnits(markdown: string): Unit[] {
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
