import type { Place } from "../../state/findings.js";
import { type Block, readBlocks } from "../../text/blocks.js";
import { plainText } from "../../text/inline.js";
import { splitSentences } from "../../text/sentences.js";

import { withoutNumbering } from "./names.js";

/** A sentence or table row that could be quoted. */
export interface Excerpt {
  text: string;
  block: Block;
  place: Place;
}

const LONGEST_SENTENCE = 700;
const LONGEST_TERM = 120;
const MOST_ITEMS = 8;
const MOST_CODE = { lines: 18, characters: 900 };

const ENDS_SENTENCE = /[.!?。！？:：]["'”’)）]?(?: ?\[\d+\])*$/;
const INTRODUCES = /[:：]$|\b(?:(?:this|following) example|as follows|example below)\b|如下|以下の|次の|wie folgt/i;
const LABEL =
  /^(?:(?:example|note|tip|warning|caution|important|table|figure|options|parameters|returns|tabelle)s?\b|表)/i;
const OPTION = /^\s*(?:[-*+]\s+)?(?:\*\*([^*\n]{1,80})\*\*|(`[^`\n]{1,80}`)\s?[-–—:(`])/;
const REFERS_BACK =
  /^(?:(?:In|By|On|After|For|Since) [^,]{1,30}, )?(?:it|its|this(?! (?:section|chapter|page|document))|these|those|that|they|their|he|she|his|her|such|however|but|otherwise|therefore|thus|instead|also|then|so|the (?:former|latter|default)|dies\w{0,2}|es|er)\b|^(?:这|它|该|此|但|これ|この|それ|その|しかし)/i;

/** A document's quotable text in order, each piece with what a reader needs to understand it. */
export function readExcerpts(markdown: string): Excerpt[] {
  const blocks = readBlocks(markdown);
  const excerpts: Excerpt[] = [];
  let definition: { term: string; passage: number; opener?: Excerpt } | undefined;

  for (const [index, block] of blocks.entries()) {
    const source = markdown.slice(block.start, block.end);
    if (block.kind === "heading") definition = undefined;
    if (block.kind === "heading" || block.kind === "code" || isNavigation(source)) continue;
    if (block.kind === "row") {
      if (block.columns) excerpts.push(rowOf(block, excerpts));
      continue;
    }
    if (isTerm(block, source)) {
      definition =
        LABEL.test(block.text) || withoutNumbering(block.text) !== block.text
          ? undefined
          : { term: block.text, passage: index };
      continue;
    }

    const option = optionOf(source);
    const defined = option ? undefined : definition;
    const term = option ?? defined?.term;
    const sentences = splitSentences(block.text).map(({ text }) => text);
    let opener = defined?.opener;
    for (const [i, sentence] of sentences.entries()) {
      const namesItself = sentence.startsWith(term?.split(" (")[0] ?? "");
      const text = defined && !opener && !namesItself ? `${term} ${sentence}` : sentence;
      const previous = excerpts.at(-1);
      const continues = i > 0 || (previous?.block === blocks[index - 1] && !option && block.kind === "paragraph");
      const antecedent =
        continues && REFERS_BACK.test(sentence) && !INTRODUCES.test(sentence.slice(0, 13)) ? previous : undefined;
      const before = [...new Set([opener, antecedent])].flatMap((needed) => (needed ? quoteOf(needed) : []));
      const introduced =
        i === sentences.length - 1
          ? introducedBy(block, blocks.slice(index + 1, index + MOST_ITEMS + 2), markdown)
          : {};
      const passage = antecedent?.place.passage ?? (i > 0 ? previous?.place.passage : defined?.passage) ?? index;
      const place = { passage, position: excerpts.length, before, term, ...introduced };
      excerpts.push({ text, block, place });
      if (term) opener ??= excerpts.at(-1);
    }
    if (defined) defined.opener = opener;
  }
  return excerpts.filter(isQuotable);
}

function quoteOf({ text, place }: Excerpt): Place["before"] {
  return text.length > LONGEST_SENTENCE ? [] : [{ position: place.position, quote: text }];
}

function rowOf(block: Block, earlier: Excerpt[]): Excerpt {
  const last = earlier.at(-1);
  const position = earlier.length;
  if (last?.place.isRow && last.block.columns === block.columns) {
    return { text: block.text, block, place: { ...last.place, position } };
  }
  const header = { position: position - 0.5, quote: block.columns ?? "" };
  return { text: block.text, block, place: { passage: block.start, position, before: [header], isRow: true } };
}

/** A line of a table of contents: one link and nothing else. */
function isNavigation(source: string): boolean {
  return source.length < 500 && /^[\s*+-]*(?:\d+\. )?\[(?:\\.|[^\]\\])*\]\([^\s]*\)[\s*]*$/.test(source);
}

/** A short line of bold text stands over its definition, unless it only labels what follows. */
function isTerm({ kind, text }: Block, source: string): boolean {
  if (kind !== "paragraph" || text.length > LONGEST_TERM || ENDS_SENTENCE.test(text)) return false;
  return /^\*\*[^*]+\*\*$/.test(source.trim());
}

function optionOf(source: string): string | undefined {
  const [, bold, code] = OPTION.exec(source) ?? [];
  const name = plainText(bold ?? code ?? "");
  return name && !LABEL.test(name) ? name : undefined;
}

function introducedBy(block: Block, following: Block[], markdown: string): Pick<Place, "items" | "example"> {
  const [next] = following;
  if (next?.kind === "code") return { example: exampleOf(next, markdown) };
  if (!/[:：]$/.test(block.text) || block.kind === "item") return {};
  const end = following.findIndex(({ kind }) => kind !== "item");
  const items = following.slice(0, end < 0 ? undefined : end).map(({ text }) => splitSentences(text)[0]?.text ?? "");
  const fits = items.length > 0 && items.length <= MOST_ITEMS && items.every((item) => item.length < LONGEST_SENTENCE);
  return fits ? { items } : {};
}

/** A block as an example, if it is code and short enough to quote whole. */
export function exampleOf({ kind, text, start }: Block, markdown: string): Place["example"] {
  if (kind !== "code" || text.length > MOST_CODE.characters || text.split("\n").length > MOST_CODE.lines)
    return undefined;
  return { code: text, language: /^\s*[`~]+([\w+-]*)/.exec(markdown.slice(start, start + 40))?.[1] ?? "" };
}

function isQuotable({ text, block, place }: Excerpt): boolean {
  if (text.length > LONGEST_SENTENCE) return false;
  if (place.isRow || place.term) return true;
  // A caption or a label is not a sentence.
  return text.length >= (ENDS_SENTENCE.test(text) || block.kind === "item" ? 12 : 70) && /\P{ASCII}| /u.test(text);
}

/** It promises a list or an example that is too long to quote. */
export function dangles({ text, place }: Excerpt): boolean {
  return INTRODUCES.test(text) && !place.items && !place.example;
}
