import type { QuoteLocation } from "../../state/findings.js";
import { type Block, readBlocks } from "../../text/blocks.js";
import { plainText } from "../../text/inline.js";
import { splitSentences } from "../../text/sentences.js";
import { withoutNumbering } from "./names.js";

/** A sentence or table row that could be quoted. */
export interface Quotable {
  text: string;
  block: Block;
  place: QuoteLocation;
}

const MAX_SENTENCE_LENGTH = 700;
const MAX_TERM_LENGTH = 120;
const MAX_ITEMS = 8;
const MAX_CODE = { lines: 32, characters: 1000 };

const ENDS_SENTENCE = /[.!?。！？:：]["'”’)）]?(?: ?\[\d+\])*$/;
const INTRODUCES = /[:：]$|\b(?:(?:this|following) example|as follows|example below)\b|如下|以下の|次の|wie folgt/i;
const LABEL =
  /^(?:(?:example|note|tip|warning|caution|important|table|figure|options|parameters|returns|tabelle|inhaltsverzeichnis)s?\b|表|目[录錄次])/i;
const CONTENTS = /^(?:table of contents|inhaltsverzeichnis|目[录錄次])$/i;
const ABOVE_TABLE_RULE = /^\r?\n[ \t>|:]*-[-|: \t]*(?:\r?\n|$)/;
const ASIDE = /^(?:note|tip|warning|caution|important)$/i;
const OPTION = /^\s*(?:[-*+]\s+)?(?:\*\*([^*\n]{1,80})\*\*|(`[^`\n]{1,80}`)\s?(?:[-–—:`]|\((?!\d\))))/;
const REFERS_BACK =
  /^(?:(?:In|By|On|After|For|Since) [^,]{1,30}, )?(?:it|its|this(?! (?:section|chapter|page|document|example))|these|those|that|they|their|he|she|his|her|such|however|alternatively|but|otherwise|therefore|thus|instead|also|then|so|the (?:former|latter|default)|dies\w{0,2}|es|er)\b|^(?:这|它|该|此|但|これ|この|それ|その|しかし)/i;

/** The term above a run of paragraphs, and the sentence that opens its definition. */
interface Definition {
  term: string;
  /** The index of the block that holds the term. */
  passage: number;
  opener?: Quotable;
}

/** A document's quotable text in order, each piece with what a reader needs to understand it. */
export function readQuotables(markdown: string): Quotable[] {
  const blocks = readSections(markdown);
  const excerpts: Quotable[] = [];
  const lastTerms = new Map<Block["headings"], number>();
  for (const [index, block] of blocks.entries())
    if (isBoldLine(block, markdown.slice(block.start, block.end))) lastTerms.set(block.headings, index);
  let definition: Definition | undefined;

  for (const [index, block] of blocks.entries()) {
    const source = markdown.slice(block.start, block.end);
    const introduced = introducedBy(block, blocks.slice(index + 1, index + 3 * MAX_ITEMS), markdown);
    const isProse = (block.kind === "paragraph" || block.kind === "item") && !isNavigation(source);
    if (definition && !isDefining(definition, block, index, lastTerms)) definition = undefined;

    if (block.kind === "row" && !isHeader(block, markdown)) excerpts.push(rowOf(block, excerpts));
    else if (block.kind === "heading" && LABEL.test(block.text) && introduced.example) {
      excerpts.push({
        text: block.text,
        block,
        place: { passage: index, position: excerpts.length, before: [], ...introduced },
      });
    } else if (isProse && isBoldLine(block, source)) {
      const isTerm = !LABEL.test(block.text) && withoutNumbering(block.text) === block.text;
      definition = isTerm ? { term: block.text, passage: index } : undefined;
    } else if (isProse) {
      const option = optionOf(source);
      addSentences(excerpts, block, index, option ? { term: option, passage: index } : definition);
      if (excerpts.at(-1)?.block === block) Object.assign(excerpts.at(-1)?.place ?? {}, introduced);
    }
  }
  return excerpts.filter(isQuotable);
}

/** Manuals put "Note" over a box as a heading, but the section goes on after the box. */
function readSections(markdown: string): Block[] {
  let section: string[] = [];
  return readBlocks(markdown).map((block) => {
    if (ASIDE.test(block.headings.at(-1) ?? "")) return { ...block, headings: section };
    section = block.headings;
    return block;
  });
}

/** A definition runs up to the next term. Nothing marks the end of the last one, so it must keep to its subject. */
function isDefining(
  { term, passage, opener }: Definition,
  { kind, text, headings }: Block,
  index: number,
  lastTerms: Map<Block["headings"], number>,
): boolean {
  if (kind === "heading") return false;
  if (!opener) return index === passage + 1;
  if (kind !== "paragraph" || (lastTerms.get(headings) ?? 0) > index) return true;
  return REFERS_BACK.test(text) || text.includes(term.split(" (")[0] ?? term);
}

function addSentences(excerpts: Quotable[], block: Block, index: number, definition: Definition | undefined): void {
  const term = definition?.term;
  let passage = definition?.passage ?? index;
  for (const [i, { text: sentence }] of splitSentences(block.text).entries()) {
    const previous = excerpts.at(-1);
    const opensDefinition = term !== undefined && !definition?.opener;
    const follows = i > 0 || (block.kind === "paragraph" && !opensDefinition && isJustAbove(previous, block));
    const antecedent = follows && REFERS_BACK.test(sentence) ? previous : undefined;
    passage = antecedent?.place.passage ?? passage;
    const before = [...new Set([definition?.opener, antecedent])].flatMap((needed) => (needed ? quoteOf(needed) : []));
    const needsTerm =
      opensDefinition && definition?.passage !== index && !sentence.startsWith(term.split(" (")[0] ?? "");
    const place = { passage, position: excerpts.length, before, term };
    excerpts.push({ text: needsTerm ? `${term} ${sentence}` : sentence, block, place });
    if (definition) definition.opener ??= excerpts.at(-1);
  }
}

function isJustAbove(previous: Quotable | undefined, block: Block): boolean {
  return previous?.block.kind === "paragraph" && block.start - previous.block.end <= 2;
}

function quoteOf({ text, place }: Quotable): QuoteLocation["before"] {
  return text.length > MAX_SENTENCE_LENGTH ? [] : [{ position: place.position, quote: text }];
}

function isHeader({ end }: Block, markdown: string): boolean {
  return ABOVE_TABLE_RULE.test(markdown.slice(end, end + 200));
}

function rowOf(block: Block, earlier: Quotable[]): Quotable {
  const last = earlier.at(-1);
  const position = earlier.length;
  if (last?.place.isRow && last.block.columns === block.columns && last.block.headings === block.headings) {
    return { text: block.text, block, place: { ...last.place, position } };
  }
  // A table of labels and values has an empty header.
  const header = { position: position - 0.5, quote: block.columns ?? " | " };
  return { text: block.text, block, place: { passage: block.start, position, before: [header], isRow: true } };
}

/** A line of a table of contents: one link and nothing else. */
function isNavigation(source: string): boolean {
  return source.length < 500 && /^[\s*+-]*(?:\d+\. )?\[(?:\\.|[^\]\\])*\]\([^\s]*\)[\s*]*$/.test(source);
}

/** A short line of bold text is a term over its definition, or a label. */
function isBoldLine({ kind, text }: Block, source: string): boolean {
  if (kind !== "paragraph" || text.length > MAX_TERM_LENGTH || ENDS_SENTENCE.test(text)) return false;
  return /^\*\*[^*]+\*\*$/.test(source.trim());
}

function optionOf(source: string): string | undefined {
  const [, bold, code] = OPTION.exec(source) ?? [];
  const name = plainText(bold ?? code ?? "");
  return name && !LABEL.test(name) ? name : undefined;
}

function introducedBy(block: Block, following: Block[], markdown: string): Pick<QuoteLocation, "items" | "example"> {
  const [next] = following;
  // A remark may stand between an example's title and its code.
  const code = following.slice(0, block.kind === "heading" && next?.kind === "paragraph" ? 2 : 1).at(-1);
  if (code?.kind === "code") return { example: exampleOf(code, markdown) };
  if (next?.kind !== "item" || block.kind === "item" || !/[:：]$|\bthe following\b/i.test(block.text)) return {};
  // An item's further paragraphs are indented.
  const end = following.findIndex(({ kind, start }) => kind !== "item" && markdown[start] !== " ");
  const list = following.slice(0, end < 0 ? undefined : end).filter(({ kind }) => kind === "item");
  const items = list.map(({ text }) => splitSentences(text)[0]?.text ?? "");
  const fits = items.length <= MAX_ITEMS && items.every((item) => item.length < MAX_SENTENCE_LENGTH);
  return fits ? { items } : {};
}

/** A block as an example, if it is code and short enough to quote whole. */
export function exampleOf({ kind, text, start }: Block, markdown: string): QuoteLocation["example"] {
  if (kind !== "code" || text.length > MAX_CODE.characters || text.split("\n").length > MAX_CODE.lines)
    return undefined;
  return { code: text, language: /^\s*[`~]+([\w+-]*)/.exec(markdown.slice(start, start + 40))?.[1] ?? "" };
}

function isQuotable({ text, block, place }: Quotable): boolean {
  if (text.length > MAX_SENTENCE_LENGTH || CONTENTS.test(block.headings.at(-1) ?? "")) return false;
  if (place.isRow || place.term) return true;
  if (block.kind === "heading") return withoutNumbering(text) !== text;
  // A caption or a label is not a sentence.
  return text.length >= (ENDS_SENTENCE.test(text) || block.kind === "item" ? 12 : 70) && /\P{ASCII}| /u.test(text);
}

/** It promises a list or an example that is too long to quote. */
export function dangles({ text, place }: Quotable): boolean {
  return INTRODUCES.test(text) && !place.items && !place.example;
}
