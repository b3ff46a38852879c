import type { Block } from "../text/blocks.js";

const LINK_LABEL = /(?<!!)\[((?:\\.|[^[\]\\]){1,300})\]\(/g;
const LEADER_DOTS = /(?:\. ?){5}\s?\d+/;
const NUMBERED_TITLE = /^(?:Chapter |[A-Z]\.)?\d+(?:\.\d+)*\.\s.{1,100}[^.:]$/;
const LEAST = 0.5;

/**
 * What a passage's score is multiplied by. Indexes and tables of contents hold every keyword and no answer,
 * so they would otherwise rank first.
 */
export function substanceOf(blocks: Block[], markdown: string): number {
  const length = (some: Block[]): number => some.reduce((sum, { text }) => sum + text.length, 0);
  const pointers = blocks.filter((block) => isPointer(block, markdown.slice(block.start, block.end)));
  return 1 - ((1 - LEAST) * length(pointers)) / (length(blocks) || 1);
}

function isPointer({ kind, text }: Block, source: string): boolean {
  if (kind === "code") return false;
  if (LEADER_DOTS.test(text) || (kind !== "row" && NUMBERED_TITLE.test(text))) return true;
  let linked = 0;
  for (const [, label = ""] of source.matchAll(LINK_LABEL)) linked += label.length;
  const isSentence = /[.!?:。！？：]$/.test(text);
  // The source is that of the whole block, of which the text may be a part.
  const whole = Math.max(text.length, source.replace(/\]\([^)]*\)/g, "").length * 0.8);
  return linked > whole * (isSentence ? 0.7 : 0.25);
}
