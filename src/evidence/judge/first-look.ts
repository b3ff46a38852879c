// The passages that a judge is shown first.
import { interleave } from "../../common/arrays.js";
import { createIndex } from "../../retrieval/bm25.js";
import { shorten } from "../../text/format.js";
import type { PageExcerpt } from "../context/excerpt.js";
import { keySentences } from "../key-sentences.js";
import type { Finding } from "../page-index.js";
import type { SourceText } from "../source-text.js";
import type { CitedPassage, JudgedPassage } from "./judge.js";

export interface Case {
  claim: string;
  heading?: string;
  /** The sources that the claim cites; with none, any source may serve. */
  sourceIds: number[];
  /** The writer's own passages. Where there are any, the judge is shown those. */
  passages: CitedPassage[];
  findings: Finding[];
  caution?: string;
  /** In another language or in wholly other words than its sources, so that shared words are a poor guide. */
  isReworded: boolean;
}

export interface Candidate extends JudgedPassage {
  /** The sentence for which it was chosen. */
  core: string;
}

/** Characters of passages for one claim. */
const ROOM = 1800;
const MAX_NEIGHBOUR_LENGTH = 300;
const MAX_HINTS = 6;

export function createFirstLook(cases: Case[], sources: SourceText[]): (one: Case) => Candidate[] {
  const hintsFor = createHintFinder(cases.some(({ isReworded }) => isReworded) ? sources : []);
  return (one) => {
    const own = one.passages.map(({ sourceId, text, context }) => ({
      sourceId,
      text: `(${context})\n${text}`,
      core: keySentences(text, one.claim)[0] ?? text,
    }));
    if (own.length > 0 && one.sourceIds.length > 0) {
      const others = one.findings.filter(({ source }) => !own.some(({ sourceId }) => sourceId === source.id));
      const cutOff = one.findings.flatMap((finding) => cutOffFrom(own, finding));
      return [...own, ...cutOff, ...fitted(interleave(others.map(candidatesIn)), ROOM)];
    }
    const found = [...(one.isReworded ? hintsFor(one) : []), ...interleave(one.findings.map(candidatesIn))];
    if (own.length > 0) return [...own, ...fitted(found, ROOM / 3).slice(0, 1)];
    return fitted(found, one.isReworded ? 2 * ROOM : ROOM);
  };
}

/** A passage may end on the very sentence that a claim repeats, and the next may take it back. */
function cutOffFrom(own: Candidate[], finding: Finding): Candidate[] {
  const [best] = finding.excerpts;
  const next = best && nextSentenceOf(best);
  if (!best || !next || !(finding.quoted || best.denial)) return [];
  const holders = own.filter(({ text }) => text.includes(best.evidence.quote));
  return holders.length > 0 && !holders.some(({ text }) => text.includes(next)) ? [inPlace(best, finding)] : [];
}

function candidatesIn(finding: Finding): Candidate[] {
  const { hinted, excerpts } = finding;
  // The most similar sentence may be one that the writer never saw, and say otherwise.
  const places = hinted.length === 0 ? excerpts : hinted.toSpliced(1, 0, ...excerpts.slice(0, 1));
  return places.map((excerpt) => inPlace(excerpt, finding));
}

/** No sentence is shown bare: its headings, its source's status and its neighbours come with it. */
function inPlace(excerpt: PageExcerpt, { status }: Finding): Candidate {
  const { evidence, before, denial } = excerpt;
  const { sourceId, quote } = evidence;
  const label = denial?.by === "label" && !excerpt.context.includes(denial.text) ? denial.text : "";
  const context = [excerpt.context, label, status && `the document says: ${status.text}`].filter(Boolean).join(" › ");
  const beside = (text: string): string[] => (text && !quote.includes(text) ? [text] : []);
  const sentences = [
    ...beside(before.length < MAX_NEIGHBOUR_LENGTH ? before : ""),
    quote,
    ...beside(shorten(nextSentenceOf(excerpt), MAX_NEIGHBOUR_LENGTH)),
  ];
  // Rows and items have no stop to part them.
  return { sourceId, text: [...(context ? [`(${context})`] : []), ...sentences].join("\n"), core: quote };
}

function nextSentenceOf({ after, denial }: PageExcerpt): string {
  return denial?.by === "rebuttal" ? denial.text : after;
}

function fitted(candidates: Candidate[], room: number): Candidate[] {
  const chosen: Candidate[] = [];
  let left = room;
  for (const candidate of candidates) {
    const ownSource = chosen.filter(({ sourceId }) => sourceId === candidate.sourceId);
    // The first few sources are heard even if their passages are long.
    const isOwed = ownSource.length === 0 && chosen.length < 3;
    if (ownSource.some(({ text }) => text.includes(candidate.core)) || (candidate.text.length > left && !isOwed))
      continue;
    chosen.push(candidate);
    left -= candidate.text.length;
  }
  return chosen;
}

/** Across languages only numbers and names match, so hints that share those come first, then the cited sources' others. */
function createHintFinder(sources: SourceText[]): (one: Case) => Candidate[] {
  const hints = sources.flatMap(({ id, hints = [], retracted }) =>
    retracted ? [] : hints.map(({ quote }) => ({ sourceId: id, text: quote, core: quote })),
  );
  const index = createIndex(hints, ({ text }) => text);
  return ({ claim, sourceIds }) => {
    const matching = index.search(claim).map(({ item }) => item);
    if (sourceIds.length === 0) return matching.slice(0, MAX_HINTS);
    return [...new Set([...matching, ...hints])]
      .filter(({ sourceId }) => sourceIds.includes(sourceId))
      .slice(0, MAX_HINTS);
  };
}
