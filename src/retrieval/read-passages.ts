import { type Block, eachBlock } from "../text/blocks.js";
import { splitSentences } from "../text/sentences.js";

/** A few neighbouring blocks under one heading. */
export interface Passage {
  /** Plain text, a block to a line. */
  text: string;
  headings: string[];
  /** The line of bold text that it opens with or stands under, as in a list of definitions. */
  term?: string;
  /** What stands above it and may turn its meaning: the term that it defines, or the words that open its list. */
  leadIn?: string;
  page?: number;
  /** Its place in the document, from 0. */
  position: number;
}

/** A passage with what it is made of. */
export interface PassageParts {
  passage: Passage;
  /** One that was too long for a passage is there in part. */
  blocks: Block[];
  term?: Block;
  /** The sentences that open the list or table in which it begins, outermost first. */
  introductions: string[];
  /** It is the first under its heading or term. */
  opens: boolean;
}

interface PlacedBlock extends Pick<PassageParts, "term" | "introductions"> {
  block: Block;
}

export const PASSAGE_CHARACTERS = 700;
const TRAIL_JOINT = " › ";
const OPENING_BONUS = 0.06;
const ENDS_SENTENCE = /\p{Sentence_Terminal}["'”’)]*$/u;
const INTRODUCES = /[:：]$|\b(?:following|follows|below)\b/;

/** What is ranked of a passage: a line that says what it is about, from the page's title down, and then its text. */
export function searchableText({ headings, term = "", leadIn = "", text }: Passage, title = ""): string {
  const trail = [title, ...headings.slice(-2), term].map((name) => name.slice(0, 200).replace(/`|\n/g, ""));
  const rest = [leadIn.replace(term, "").trim(), text].filter(Boolean);
  return [[...new Set(trail)].filter(Boolean).join(TRAIL_JOINT), ...rest].join("\n");
}

/** From such a text, its last heading or the term that it defines. */
export function subjectIn(searchable: string): string {
  return trailIn(searchable).at(-1) ?? "";
}

/** What a passage's score is multiplied by. A section says first what it is about, and a page does so most of all. */
export function prominenceOf(searchable: string, opens: boolean): number {
  return opens ? 1 + OPENING_BONUS / trailIn(searchable).length : 1;
}

function trailIn(searchable: string): string[] {
  return searchable.slice(0, searchable.indexOf("\n")).split(TRAIL_JOINT);
}

export function* readPassages(markdown: string, size: number = PASSAGE_CHARACTERS): Generator<PassageParts> {
  let open: PassageParts | undefined;
  let position = 0;
  for (const unit of unbreakable(placeBlocks(markdown, size), size)) {
    const [{ block, term, introductions }] = unit;
    const blocks = unit.map((placed) => placed.block);
    const text = blocks.map((part) => part.text).join("\n");
    const isBeside = open?.passage.headings === block.headings && open.passage.page === block.page;
    if (open && isBeside && open.term === term && open.passage.text.length + text.length < size) {
      open.passage.text += `\n${text}`;
      open.blocks.push(...blocks);
      continue;
    }
    if (open) yield open;
    // A row means little without its table's header.
    const header = block.columns && block.columns.length < size / 2 ? `${block.columns}\n` : "";
    const leadIn = [...(term && term !== block ? [term.text] : []), ...introductions].join("\n");
    const place = { headings: block.headings, page: block.page, position: position++ };
    const above = { ...(term && { term: term.text }), ...(leadIn && { leadIn }) };
    const opens: boolean = open?.passage.headings !== block.headings || open.term !== term;
    open = { passage: { text: header + text, ...place, ...above }, blocks, term, introductions, opens };
  }
  if (open) yield open;
}

/** Each block but the headings, with what it stands under. */
function* placeBlocks(markdown: string, size: number): Generator<PlacedBlock> {
  let term: Block | undefined;
  let openers: { depth: number; text: string }[] = [];
  for (const block of eachBlock(markdown)) {
    const { kind, text } = block;
    const source = markdown.slice(block.start, block.end);
    const isTerm = kind === "paragraph" && text.length < size / 2 && /^\*\*.*[^.:：。!?]\*\*\s*$/.test(source);
    if (kind === "heading" || isTerm) term = isTerm ? block : undefined;
    // A paragraph at the margin ends every list; an item ends those that are indented as far or further.
    const depth = source.search(/\S/) + (kind === "paragraph" || kind === "heading" ? 0 : 0.5);
    if (kind !== "code") openers = openers.filter((opener) => opener.depth < depth);
    if (kind === "heading") continue;
    yield { block, term, introductions: openers.slice(-2).map((opener) => opener.text) };

    if (isTerm || kind === "code" || kind === "row") continue;
    const sentences = splitSentences(text);
    const opener = (kind === "item" ? sentences[0] : sentences.at(-1))?.text ?? "";
    const opens = kind === "item" || INTRODUCES.test(opener) || !ENDS_SENTENCE.test(text);
    if (opens && opener.length < size / 2) openers.push({ depth, text: opener });
  }
}

/** Blocks cut to size. A term, or the words that lead into a list or code, must not be parted from what follows. */
function* unbreakable(blocks: Iterable<PlacedBlock>, size: number): Generator<[PlacedBlock, ...PlacedBlock[]]> {
  let label: PlacedBlock | undefined;
  for (const placed of blocks) {
    const { block, term } = placed;
    if (label && (label.block.headings !== block.headings || label.block.page !== block.page || term === block)) {
      yield [label];
      label = undefined;
    }
    const isProse = block.kind === "paragraph" || block.kind === "item";
    if (!label && (term === block || (isProse && block.text.length <= size / 7 && !ENDS_SENTENCE.test(block.text)))) {
      label = placed;
      continue;
    }
    for (const text of piecesOf(block, size)) {
      const piece = text === block.text ? placed : { ...placed, block: { ...block, text } };
      yield label ? [label, piece] : [piece];
      label = undefined;
    }
  }
  if (label) yield [label];
}

/** Of even length, so that the last is not a stub. */
function piecesOf({ kind, text }: Block, size: number): string[] {
  if (text.length <= size) return [text];
  const joint = kind === "code" ? "\n" : " ";
  const units = kind === "code" ? text.split("\n") : splitSentences(text).map((sentence) => sentence.text);
  const overlong = new RegExp(String.raw`[^]{1,${size}}(?:\s|$)|[^]{1,${size}}`, "gu");
  const even = text.length / Math.ceil(text.length / size);
  const pieces: string[] = [];
  for (const unit of units.flatMap((unit) => (unit.length > size ? (unit.match(overlong) ?? []) : [unit]))) {
    const last = pieces.at(-1);
    const fits = last !== undefined && last.length < even && last.length + unit.length < size;
    if (fits) pieces[pieces.length - 1] = last + joint + unit;
    else pieces.push(unit);
  }
  return pieces;
}
