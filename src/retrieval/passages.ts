import { interleave } from "../common/arrays.js";
import { type Block, readBlocks } from "../text/blocks.js";
import { splitSentences } from "../text/sentences.js";
import { createIndex } from "./bm25.js";

/** A few neighbouring blocks under one heading. */
export interface Passage {
  /** Plain text, a block to a line. */
  text: string;
  headings: string[];
  /** For one that begins inside a list: the sentence that introduces the list, which may turn its meaning. */
  leadIn?: string;
  page?: number;
  /** Its place in the document, from 0. */
  position: number;
}

const PASSAGE_CHARACTERS = 700;
/** Below this share of the best score, a passage has only common words in common with a query, and is padding. */
const FAINT = 0.25;
const ALWAYS_KEPT = 2;

export function splitPassages(markdown: string, size: number = PASSAGE_CHARACTERS): Passage[] {
  const passages: Passage[] = [];
  const blocks = readBlocks(markdown);
  let label = "";
  let leadIn: string | undefined;
  for (const [i, block] of blocks.entries()) {
    if (block.kind !== "item") leadIn = undefined;
    else if (blocks[i - 1]?.kind !== "item") leadIn = leadInOf(blocks[i - 1], size);
    if (block.kind === "heading") continue;
    if (!label && isLabel(block, blocks[i + 1], size)) {
      label = `${block.text}\n`;
      continue;
    }
    for (const piece of piecesOf(block, size)) {
      const text = label + piece;
      label = "";
      const last = passages.at(-1);
      if (last?.headings === block.headings && last.page === block.page && last.text.length + text.length < size) {
        last.text += `\n${text}`;
      } else {
        // A row means little without its table's header.
        const header = block.columns && block.columns.length < size / 2 ? `${block.columns}\n` : "";
        const place = { headings: block.headings, page: block.page, position: passages.length };
        passages.push({ text: header + text, ...place, ...(leadIn && !text.startsWith(leadIn) && { leadIn }) });
      }
    }
  }
  return passages;
}

/** A term before its definition, or the words that lead into a list or code, must not be parted from what follows. */
function isLabel({ kind, text, headings, page }: Block, next: Block | undefined, size: number): boolean {
  if (kind !== "paragraph" || next?.headings !== headings || next.page !== page || next.kind === "row") return false;
  return text.length <= size / 7 && !/\p{Sentence_Terminal}["'”’)]*$/u.test(text);
}

function leadInOf(block: Block | undefined, size: number): string | undefined {
  if (block?.kind !== "paragraph" || !/[:：]$/.test(block.text)) return undefined;
  const sentence = splitSentences(block.text).at(-1)?.text;
  return sentence && sentence.length < size / 2 ? sentence : undefined;
}

function piecesOf({ kind, text }: Block, size: number): string[] {
  if (text.length <= size) return [text];
  const joint = kind === "code" ? "\n" : " ";
  const units = kind === "code" ? text.split("\n") : splitSentences(text).map((sentence) => sentence.text);
  const overlong = new RegExp(String.raw`[^]{1,${size}}(?:\s|$)|[^]{1,${size}}`, "gu");
  const pieces: string[] = [];
  for (const unit of units.flatMap((unit) => (unit.length > size ? (unit.match(overlong) ?? []) : [unit]))) {
    const last = pieces.at(-1);
    if (last !== undefined && last.length + unit.length < size) pieces[pieces.length - 1] = last + joint + unit;
    else pieces.push(unit);
  }
  return pieces;
}

interface Selection {
  /** Each query gets its turn, so that one rich topic cannot crowd out the rest. */
  queries: string[];
  /** The most that the passages and their headings may measure. */
  budget: number;
  /** Where the matches measure less than this, the document's opening is added, which may answer in other words. */
  openingUpTo?: number;
  /** Characters, unless told otherwise. */
  measure?: (text: string) => number;
}

/** The whole of a document that fits the budget, else its best passages by BM25; in document order. */
export function bestPassages(markdown: string, selection: Selection): Passage[] {
  const { queries, budget, openingUpTo = 0, measure = (text) => text.length } = selection;
  const passages = splitPassages(markdown, Math.max(80, Math.min(PASSAGE_CHARACTERS, Math.floor(budget / 2))));
  const searchable = (passage: Passage): string => `${passage.headings.slice(-2).join(" ")}\n${passage.text}`;
  const cost = (passage: Passage): number => measure(searchable(passage) + (passage.leadIn ?? "")) + 8;
  if (passages.reduce((sum, passage) => sum + cost(passage), 0) <= budget) return passages;

  const index = createIndex(passages, searchable);
  const matches = queries.map((query) => index.search(query));
  const floor = FAINT * Math.max(0, ...matches.map(([best]) => best?.score ?? 0));
  const rankings = matches.map((found) =>
    found.filter(({ score }, rank) => rank < ALWAYS_KEPT || score >= floor).map(({ item }) => item),
  );
  const interleaved = interleave(rankings);

  const chosen = new Set<Passage>();
  let used = 0;
  function take(candidates: Passage[], limit: number): void {
    for (const passage of candidates) {
      if (chosen.has(passage) || used + cost(passage) > limit) continue;
      used += cost(passage);
      chosen.add(passage);
    }
  }
  take(interleaved, budget);
  // With no word in common, as across languages, the opening is the best guess.
  take(passages, interleaved.length > 0 ? openingUpTo : budget);
  return [...chosen].sort((a, b) => a.position - b.position);
}

/** Passages as text, each run of them under its headings, with a mark where something was left out. */
export function joinPassages(passages: Passage[]): string {
  return passages
    .flatMap((passage, i) => {
      const previous = passages[i - 1];
      const follows = previous?.position === passage.position - 1;
      const gap = previous && !follows ? ["[…]"] : [];
      const leadIn = passage.leadIn && !follows ? [passage.leadIn] : [];
      const moved = passage.headings.length > 0 && previous?.headings !== passage.headings;
      return [...gap, ...(moved ? [`## ${passage.headings.slice(-2).join(" › ")}`] : []), ...leadIn, passage.text];
    })
    .join("\n");
}
