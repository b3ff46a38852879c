import { interleave } from "../common/arrays.js";
import { createIndex } from "../retrieval/bm25.js";
import type { Check, Verdict } from "../state/result.js";
import type { Finding, PageExcerpt } from "./page-index.js";
import { createQuoteFinder, inFull } from "./quote.js";
import { readUnits, type SourceText } from "./source-text.js";

interface JudgedPassage {
  sourceId: number;
  text: string;
}

interface Judgement {
  /** A remark states no fact that a source could support. */
  verdict: Verdict | "remark";
  sourceId: number;
  quote: string;
  reason: string;
}

/** Gives a judgement for each item, in order; undefined for one that was not judged. */
export type Judge = (items: { claim: string; passages: JudgedPassage[] }[]) => Promise<(Judgement | undefined)[]>;

export interface Case {
  claim: string;
  /** The sources that the claim cites; with none, any source may serve. */
  sourceIds: number[];
  findings: Finding[];
  /** In another language or in wholly other words than its sources, so that shared words are a poor guide. */
  isReworded: boolean;
}

/** Characters of passages for one claim. */
const ROOM = 1800;
const MAX_HINTS = 6;

/** The check of an uncited sentence that the judge found to be no claim at all. */
export const REMARK: Check = {
  verdict: "unchecked",
  checkedBy: null,
  evidence: [],
  reason: "It states no fact that a source could support.",
};

/** The judge's check for each case; undefined where it gave none. */
export async function askJudge(judge: Judge, cases: Case[], sources: SourceText[]): Promise<(Check | undefined)[]> {
  const hintsFor = createHintFinder(cases.some(({ isReworded }) => isReworded) ? sources : []);
  const items = cases
    .map((one, position) => {
      const passages = fitted(
        [...(one.isReworded ? hintsFor(one) : []), ...interleave(one.findings.map(candidatesIn))],
        one.isReworded ? 2 * ROOM : ROOM,
      );
      return { position, claim: one.claim, passages };
    })
    .filter(({ passages }) => passages.length > 0);
  const judgements =
    items.length > 0
      ? await judge(
          items.map(({ claim, passages }) => ({
            claim,
            passages: passages.map(({ sourceId, text }) => ({ sourceId, text })),
          })),
        )
      : [];

  const rulings = items.flatMap(({ position, passages }, i) => {
    const judgement = judgements[i];
    if (!judgement || judgement.verdict === "unchecked") return [];
    const shown = passages.find(({ sourceId }) => sourceId === judgement.sourceId) ?? passages[0];
    return shown ? { position, judgement, shown } : [];
  });

  // Source by source, so that only one is held parsed at a time.
  const checks: (Check | undefined)[] = cases.map(() => undefined);
  for (const source of sources) {
    const own = rulings.filter(({ shown }) => shown.sourceId === source.id);
    if (own.length === 0) continue;
    const find = createQuoteFinder(source.id, readUnits(source.markdown));
    for (const { position, judgement, shown } of own) {
      const { verdict, quote, reason } = judgement;
      if (verdict === "remark") {
        // A writer who cites a source claims something, whatever the judge makes of it.
        if (cases[position]?.sourceIds.length === 0) checks[position] = REMARK;
        continue;
      }
      const found = find(quote) ?? find(shown.core);
      // The judge names one passage, but a reader may open any of the claim's citations.
      const alsoCited = (cases[position]?.findings ?? []).flatMap(({ source: { id }, hinted }) =>
        id === source.id ? [] : (hinted[0]?.evidence ?? []),
      );
      checks[position] = {
        verdict,
        checkedBy: "model",
        evidence: [...(found ? [inFull(found)] : []), ...(verdict === "supported" ? alsoCited : [])],
        ...(verdict === "supported" ? {} : { reason }),
      };
    }
  }
  return checks;
}

interface Candidate extends JudgedPassage {
  /** The sentence for which it was chosen. */
  core: string;
}

function candidatesIn({ hinted, excerpts }: Finding): Candidate[] {
  if (hinted.length === 0) return excerpts.map((excerpt, rank) => candidateOf(excerpt, rank === 0));
  // The most similar sentence may be one that the writer never saw, and say otherwise.
  const similar = excerpts.slice(0, 1).map((excerpt) => candidateOf(excerpt, true));
  return hinted.map((excerpt) => candidateOf(excerpt, true)).toSpliced(1, 0, ...similar);
}

function candidateOf({ evidence, before, after, context }: PageExcerpt, withSurroundings: boolean): Candidate {
  const { sourceId, quote } = evidence;
  if (!withSurroundings) return { sourceId, text: quote, core: quote };
  const isWorthShowing = (text: string): boolean => text !== "" && text.length < ROOM / 6 && !quote.includes(text);
  const sentences = [before, quote, after].filter((text, i) => i === 1 || isWorthShowing(text));
  return { sourceId, text: (context ? `(${context})\n` : "") + sentences.join(" "), core: quote };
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
