import { interleave, uniqueBy } from "../common/arrays.js";
import { createIndex } from "../retrieval/bm25.js";
import type { Check, Evidence, Verdict } from "../state/result.js";
import { splitSentences } from "../text/sentences.js";
import { keySentences } from "./key-sentences.js";
import type { Finding, PageExcerpt } from "./page-index.js";
import { createQuoteFinder, inFull, type QuoteFinder } from "./quote.js";
import { readUnits, type SourceText } from "./source-text.js";

interface JudgedPassage {
  sourceId: number;
  text: string;
}

/** A passage that a writer cited, with its source and the headings above it. */
export interface CitedPassage extends JudgedPassage {
  context: string;
}

export interface JudgeItem {
  claim: string;
  passages: JudgedPassage[];
  /** What code has noticed about it. */
  caution?: string;
}

export interface Judgement {
  /** An inference follows from the passages. A remark states nothing that a source could support. */
  verdict: Verdict | "inference" | "remark";
  sourceId: number;
  quote: string;
  reason: string;
}

/** Gives a judgement for each item, in order; undefined for one that was not judged. */
export type Judge = (items: JudgeItem[]) => Promise<(Judgement | undefined)[]>;

export type JudgedCheck = Check & { isInference?: boolean };

export interface Case {
  /** The writer's own passages. Where there are any, the judge is shown those. */
  passages: CitedPassage[];
  caution?: string;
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
export async function askJudge(
  judge: Judge,
  cases: Case[],
  sources: SourceText[],
): Promise<(JudgedCheck | undefined)[]> {
  const hintsFor = createHintFinder(cases.some(({ isReworded }) => isReworded) ? sources : []);
  const items = cases
    .map((one) => ({ one, shown: passagesFor(one, hintsFor) }))
    .filter(({ shown }) => shown.length > 0);
  const asked = items.map(({ one: { claim, caution }, shown }) => ({
    claim,
    caution,
    passages: shown.map(({ sourceId, text }) => ({ sourceId, text })),
  }));
  const judgements = asked.length > 0 ? await judge(asked) : [];

  const rulings = items.flatMap(({ one, shown }, i) => {
    const judgement = judgements[i];
    if (!judgement || judgement.verdict === "unchecked") return [];
    return { one, judgement, wanted: quotesToShow(one, judgement, shown), evidence: new Map<number, Evidence>() };
  });
  // Source by source, so that only one is held parsed at a time.
  for (const source of sources) {
    let find: QuoteFinder | undefined;
    for (const { wanted, evidence } of rulings) {
      for (const [rank, { sourceId, spellings }] of wanted.entries()) {
        if (sourceId !== source.id) continue;
        find ??= createQuoteFinder(source.id, readUnits(source.markdown));
        const found = spellings.map(find).find(Boolean);
        if (found) evidence.set(rank, inFull(found));
      }
    }
  }

  const checks = new Map<Case, JudgedCheck>();
  for (const { one, judgement, wanted, evidence: byRank } of rulings) {
    const { verdict, reason } = judgement;
    const evidence = uniqueBy(
      wanted.flatMap((_, rank) => byRank.get(rank) ?? []),
      ({ sourceId, quote }) => `${sourceId} ${quote}`,
    );
    if (verdict === "inference")
      checks.set(one, { verdict: "supported", checkedBy: "model", evidence, isInference: true });
    else if (verdict === "supported") checks.set(one, { verdict, checkedBy: "model", evidence });
    else if (verdict !== "remark") checks.set(one, { verdict, checkedBy: "model", evidence, reason });
    // A writer who cites a source claims something, whatever the judge makes of it.
    else if (one.sourceIds.length === 0) checks.set(one, REMARK);
  }
  return cases.map((one) => checks.get(one));
}

function passagesFor(one: Case, hintsFor: (one: Case) => Candidate[]): Candidate[] {
  const own = one.passages.map(({ sourceId, text, context }) => ({
    sourceId,
    text: `(${context})\n${text}`,
    core: keySentences(text, one.claim)[0] ?? text,
  }));
  if (own.length > 0 && one.sourceIds.length > 0) {
    const others = one.findings.filter(({ source }) => !own.some(({ sourceId }) => sourceId === source.id));
    return [...own, ...fitted(interleave(others.map(candidatesIn)), ROOM)];
  }
  const found = [...(one.isReworded ? hintsFor(one) : []), ...interleave(one.findings.map(candidatesIn))];
  if (own.length > 0) return [...own, ...fitted(found, ROOM / 3).slice(0, 1)];
  return fitted(found, one.isReworded ? 2 * ROOM : ROOM);
}

/** The judge names one passage, but a reader may open any of the claim's citations. The deciding words come first. */
function quotesToShow(
  one: Case,
  judgement: Judgement,
  shown: Candidate[],
): { sourceId: number; spellings: string[] }[] {
  const holdsQuote = ({ text }: Candidate): boolean => judgement.quote !== "" && text.includes(judgement.quote);
  const ofSource = shown.filter(({ sourceId }) => sourceId === judgement.sourceId);
  const deciding = ofSource.find(holdsQuote) ?? ofSource[0] ?? shown[0];
  if (!deciding) return [];
  // A few words may occur all over a manual; their sentence does not.
  const sentence = splitSentences(deciding.text.replaceAll("\n", "\n\n")).find(({ text }) =>
    holdsQuote({ ...deciding, text }),
  );
  const first = {
    sourceId: deciding.sourceId,
    spellings: [one.passages.length > 0 ? (sentence?.text ?? "") : "", judgement.quote, deciding.core],
  };
  if (one.sourceIds.length === 0 || !["supported", "inference"].includes(judgement.verdict)) return [first];

  const own = one.passages.flatMap(({ sourceId, text }) =>
    keySentences(text, one.claim, 3).map((quote) => ({ sourceId, spellings: [quote] })),
  );
  const others = one.findings.flatMap(({ source: { id }, hinted: [best] }) =>
    best && ![first, ...own].some(({ sourceId }) => sourceId === id)
      ? { sourceId: id, spellings: [best.evidence.quote] }
      : [],
  );
  return [first, ...own, ...others];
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
