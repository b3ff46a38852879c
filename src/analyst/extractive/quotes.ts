import { matchWords } from "../../retrieval/match-words.js";
import type { PassageParts } from "../../retrieval/read-passages.js";
import type { QuoteLocation } from "../../state/findings.js";
import type { Block } from "../../text/blocks.js";
import { splitSentences } from "../../text/sentences.js";

/** A sentence or a table row, and where it stands. */
export interface Quote {
  text: string;
  block: Block;
  place: QuoteLocation;
}

interface Surroundings {
  markdown: string;
  previous?: PassageParts;
  next?: PassageParts;
}

const REFERS_BACK =
  /^(?:\P{Sentence_Terminal}{0,40}?\b(?:this|these|those|such|do(?:ing)? (?:so|that)|that (?:case|way))|(?:[^,.]{1,30}, )?(?:it|its|they|their|he|she|his|her|that)|however|but|otherwise|instead|then|dies\w{0,2}|es|er)\b|^(?:这|它|该|此|但|これ|この|それ|その|しかし)/iu;
/** Positions are in one run within a block, and leave a gap between blocks. */
const STEP = 1000;
const MAX_ROWS = 5;
/** A further row must score this share of its passage's best. */
const CLOSE_ROW = 0.9;

/** A passage as quotes, with what it needs to be understood: its term, its list's opening, and what "this" refers to. */
export function quotesOf(parts: PassageParts, question: string, { markdown, previous, next }: Surroundings): Quote[] {
  const { passage, term } = parts;
  const beside = (other?: PassageParts): Block[] =>
    other?.passage.headings === passage.headings && other.term === term ? other.blocks.filter((b) => b !== term) : [];
  const own = bestRowsOnly(
    parts.blocks.filter((block) => block !== term),
    question,
  );
  const [following] = beside(next);
  const isExample = following?.kind === "code" && own.at(-1)?.kind !== "code";
  const needed = neededBefore(own[0], beside(previous));
  const blocks = [...needed, ...own, ...(isExample ? [following] : [])];

  const opening = needed.length > 0 ? previous?.introductions : parts.introductions;
  const before = (opening ?? []).map((quote, i) => ({ position: (i - 9) * STEP, quote }));
  const quotes: Quote[] = [];
  function add(text: string, block: Block, position: number, more: Partial<QuoteLocation> = {}): void {
    const place = { passage: passage.position, position, before: quotes.length === 0 ? before : [], term: term?.text };
    quotes.push({ text, block, place: { ...place, ...more } });
  }

  for (const [i, block] of blocks.entries()) {
    const last = quotes.at(-1)?.place;
    const takesMore = last && !last.example && !last.isRow;
    if (block.kind === "code") {
      const example = { code: block.text, language: /^\s*[`~]+([\w+-]*)/.exec(sourceOf(block, markdown))?.[1] ?? "" };
      // Code cannot bear a citation, so where no sentence leads into it, its term or heading does.
      if (takesMore) last.example = example;
      else
        add(term?.text ?? passage.headings.at(-1) ?? block.text.trim().split("\n")[0] ?? "", block, i * STEP, {
          example,
        });
    } else if (block.kind === "row") {
      const header = { position: i * STEP - 1, quote: block.columns ?? " | " };
      add(block.text, block, i * STEP, { isRow: true, before: [...(last ? [] : before), header] });
    } else {
      const lead = i === 0 && block.kind === "paragraph" && term && parts.blocks[0] === term ? `${term.text} ` : "";
      for (const [j, { text }] of splitSentences(block.text).entries())
        add(
          j === 0 ? lead + text : text,
          block,
          i * STEP + j,
          block.kind === "item" && j === 0 ? { depth: depthOf(block, markdown) } : {},
        );
    }
  }
  return quotes.filter(({ text }) => /[\p{L}\p{N}]/u.test(text));
}

function depthOf(item: Block, markdown: string): number {
  return sourceOf(item, markdown).search(/\S/);
}

function sourceOf({ start }: Block, markdown: string): string {
  return markdown.slice(start, start + 40);
}

/** For code, the sentence that leads into it. For a sentence that refers back, the one before, and any code between. */
function neededBefore(first: Block | undefined, earlier: Block[]): Block[] {
  if (!first || (first.kind !== "code" && (first.kind !== "paragraph" || !REFERS_BACK.test(first.text)))) return [];
  const at = earlier.findLastIndex(({ kind }) => kind !== "code");
  const prose = earlier[at];
  if (!prose || prose.kind === "row") return [];
  const sentences = splitSentences(prose.text);
  const from = sentences.at(REFERS_BACK.test(sentences.at(-1)?.text ?? "") && sentences.length > 1 ? -2 : -1);
  return [{ ...prose, text: prose.text.slice(from?.start) }, ...earlier.slice(at + 1)];
}

/** The rows that the question picks out, or all of them if it picks none. A header comes with each row. */
function bestRowsOnly(blocks: Block[], question: string): Block[] {
  const headers = new Set(blocks.map(({ columns }) => columns));
  const rows = blocks.filter(({ kind, text }) => kind === "row" && !headers.has(text));
  const [shares = []] = matchWords(
    rows.map(({ text }) => text),
    [question],
    { english: true },
  );
  const floor = CLOSE_ROW * Math.max(0, ...shares);
  const best = rows.filter((_, at) => (shares[at] ?? 0) >= floor).slice(0, floor > 0 ? MAX_ROWS : undefined);
  return blocks.filter((block) => block.kind !== "row" || best.includes(block));
}
