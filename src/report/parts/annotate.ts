import type { Claim } from "../../state/result.js";
import { fill, type Labels } from "../labels.js";
import { isDoubtful } from "../settle-claims.js";
import { readClaimedBody } from "../tree/claimed-body.js";
import { type Inline, linesOf, type MarkRun, mapText, type Node } from "../tree/nodes.js";

/** When this holds, one notice says so in place of a mark on every sentence. */
export function isMostlyUnchecked(claims: Claim[]): boolean {
  return claims.filter(({ verdict }) => verdict === "unchecked").length > claims.length / 2;
}

/** The body, with each citation's passages and a mark after each claim that deserves one. */
export function annotateBody(body: string, claims: Claim[], labels: Labels): Node[] {
  const spans = claims.map((claim) => claim.span);
  const nodes = readClaimedBody(body, spans);
  const lastRuns = new Map(linesOf(nodes).flatMap((line) => line.map((run) => [run.claim, run])));
  const marksUnchecked = !isMostlyUnchecked(claims);
  const isJudged = claims.some(({ checkedBy }) => checkedBy === "model");

  return mapText(nodes, (line) =>
    withPassages(line, claims, lastRuns).flatMap((run, i) => {
      const claim = lastRuns.get(run.claim) === line[i] ? claims[run.claim ?? -1] : undefined;
      const mark = claim && markOf(claim, labels, isJudged);
      return mark && (marksUnchecked || mark.tone !== "unchecked") ? [run, { ...mark, claim: run.claim }] : [run];
    }),
  );
}

function markOf(claim: Claim, labels: Labels, isJudged: boolean): MarkRun | undefined {
  if (isDoubtful(claim)) return { kind: "mark", tone: "doubtful", text: labels[claim.verdict] };
  if (claim.kind === "analysis" || claim.kind === "calculation")
    return { kind: "mark", tone: "reasoning", text: labels.reasoning };
  if (claim.conflicts) return { kind: "mark", tone: "doubtful", text: labels.disputed };
  if (claim.verdict === "unchecked") return { kind: "mark", tone: "unchecked", text: labels.unchecked };
  // In a model's report marks are few: its citations show how many agree, and a quote found twice is mostly a copy.
  const isNoNews = isJudged && (claim.consensus <= claim.sourceIds.length || isWordForWord(claim));
  if (claim.consensus < 2 || isNoNews) return undefined;
  return { kind: "mark", tone: "agreed", text: fill(labels.agreed, { n: claim.consensus }) };
}

function isWordForWord({ text, checkedBy, evidence }: Claim): boolean {
  return checkedBy === "quote" || evidence.some(({ quote }) => quote.includes(text.replace(/[.。]$/, "")));
}

/** A citation also stands for the sentences just before it that have none of their own. */
function withPassages(line: Inline[], claims: Claim[], lastRuns: Map<number | undefined, Inline>): Inline[] {
  const cited = new Set(line.flatMap((run) => (run.kind === "citation" ? [run.claim] : [])));
  let uncited: number[] = [];
  return line.map((run) => {
    const covered = run.claim === undefined ? uncited : [...uncited, run.claim];
    if (lastRuns.get(run.claim) === run) uncited = cited.has(run.claim) ? [] : covered;
    if (run.kind !== "citation") return run;
    const passages = covered.flatMap((claim) => (claims[claim]?.evidence ?? []).map((e) => ({ ...e, claim })));
    return { ...run, passages: passages.filter(({ sourceId }) => sourceId === run.id) };
  });
}
