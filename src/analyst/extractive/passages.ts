// A sentence is what gets scored, but a passage is what gets read.
import { type Block, readBlocks } from "../../text/blocks.js";
import { readability } from "./directness.js";
import { exampleOf } from "./excerpts.js";
import { type ParsedQuestion, shareIn } from "./parse-question.js";
import type { ScoredQuotable } from "./score.js";

/** In characters: a paragraph this short is quoted whole, and a longer one from its best sentence on, up to the second. */
const LENGTH = { whole: 400, part: 420 };
const READABLE = 0.9;
const MAX_ROWS = 3;
/** A further row must score this share of its table's best. */
const CLOSE_ROW = 0.92;
/** What a sentence that merely completes a passage scores, as a share of the passage's best. */
const COMPANION = 0.78;
const EXAMPLE_ON_TOPIC = 0.4;

/** The passages around the best matches, best first, each in the page's order. */
export function passagesAround(
  parsed: ParsedQuestion,
  best: ScoredQuotable[],
  inOrder: ScoredQuotable[],
): ScoredQuotable[][] {
  const passages = new Map<number, ScoredQuotable[]>();
  for (const lead of best) {
    const { passage, isRow } = lead.excerpt.place;
    if (passages.has(passage)) continue;
    const members = isRow ? rowsLike(lead, best) : sentencesAround(parsed, lead, inOrder);
    const raised = members.map((match) => ({
      ...match,
      relevance: Math.max(match.relevance, lead.relevance * COMPANION),
    }));
    passages.set(passage, raised);
  }
  return [...passages.values()];
}

function rowsLike(lead: ScoredQuotable, best: ScoredQuotable[]): ScoredQuotable[] {
  const rows = best.filter(({ excerpt }) => excerpt.place.passage === lead.excerpt.place.passage);
  return rows.filter(({ relevance }) => relevance >= lead.relevance * CLOSE_ROW).slice(0, MAX_ROWS);
}

function sentencesAround(parsed: ParsedQuestion, lead: ScoredQuotable, inOrder: ScoredQuotable[]): ScoredQuotable[] {
  const { block, place } = lead.excerpt;
  const at = inOrder.indexOf(lead);
  const earlier = inOrder.slice(0, at).filter(({ excerpt }) => excerpt.block === block);
  const isWhole = block.text.length <= LENGTH.whole && earlier.every(({ excerpt }) => readability(excerpt) >= READABLE);
  const sentences = isWhole ? [...earlier, lead] : [lead];
  let length = sentences.reduce((sum, { excerpt }) => sum + excerpt.text.length, 0);
  for (const next of inOrder.slice(at + 1, at + 5)) {
    const { excerpt } = next;
    const last = sentences.at(-1)?.excerpt.place ?? place;
    const continues = excerpt.block === block || excerpt.place.before.at(-1)?.position === last.position;
    length += excerpt.text.length;
    const digresses = readability(excerpt) < READABLE || (excerpt.place.example && parsed.kind !== "steps");
    if (!continues || last.example || digresses || length > LENGTH.part) break;
    sentences.push(next);
  }
  return sentences;
}

/** Where a passage brings no code of its own, a short example further down its section shows how. */
export function withExample(parsed: ParsedQuestion, passage: ScoredQuotable[], markdown: string): ScoredQuotable[] {
  const last = passage.at(-1);
  if (!last || passage.some(({ excerpt: { place } }) => place.example || place.items || place.term || place.isRow))
    return passage;
  const { block, place } = last.excerpt;
  const isBelow = ({ start, headings }: Block): boolean =>
    start >= block.start && block.headings.every((heading, depth) => headings[depth] === heading);
  // Further into a section, the next example may well be about something else.
  const code = passage[0]?.opensSection && readBlocks(markdown).find((next) => next.kind === "code" && isBelow(next));
  const example = code && shareIn(parsed, code.text) >= EXAMPLE_ON_TOPIC ? exampleOf(code, markdown) : undefined;
  if (!example) return passage;
  return passage.with(-1, { ...last, excerpt: { ...last.excerpt, place: { ...place, example } } });
}
