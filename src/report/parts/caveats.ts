import type { Claim, Conflict, Result } from "../../state/result.js";
import type { Labels } from "../labels.js";
import { isDoubtful } from "../settle-claims.js";
import type { Node } from "../tree/nodes.js";
import { plain } from "../tree/runs.js";
import { bold, citationsOf, list, methodOf, paragraph, quotation, verdictCounts } from "./phrases.js";

export interface Caveat {
  role: "doubts" | "conflicts" | "gaps" | "comparison";
  nodes: Node[];
}

/** It is no fault in an answer from memory. */
const UNCITED = /^It cites no source(?:\. |, and )/;

/** What a reader should weigh against the findings. Parts with nothing to say are left out. */
export function caveatsOf({ claims, conflicts, openQuestions, comparison }: Result, labels: Labels): Caveat[] {
  const doubts = claims.flatMap((claim, position) => (isDoubtful(claim) ? [verdictItem(claim, position, labels)] : []));
  const caveats: Caveat[] = [
    { role: "doubts", nodes: list(doubts) },
    { role: "conflicts", nodes: list(conflicts.map(conflictItem)) },
    { role: "gaps", nodes: list([...new Set(openQuestions)].filter(Boolean).map((open) => [paragraph(open)])) },
    { role: "comparison", nodes: comparison ? comparisonNodes(comparison, labels) : [] },
  ];
  return caveats.filter(({ nodes }) => nodes.length > 0);
}

/** A claim in its own words, its verdict with the reason, and the passage that decided it. */
export function verdictItem(claim: Claim, position: number, labels: Labels, passages = 1): Node[] {
  const method = methodOf(claim, labels);
  const dispute = claim.conflicts && !claim.reason ? `; ${labels.disputed}` : "";
  const verdict = [method ? ` (${method})` : "", claim.reason ? `: ${claim.reason}` : "", dispute].join("");
  return [
    paragraph([...plain(`${claim.text} `), ...citationsOf(claim)].map((run) => ({ ...run, claim: position }))),
    paragraph(bold(capitalised(labels[claim.verdict])), verdict),
    ...claim.evidence.slice(0, passages).map(quotation),
  ];
}

export function conflictItem({ topic, sides }: Conflict): Node[] {
  return [paragraph(bold(capitalised(topic))), ...sides.map(quotation)];
}

function comparisonNodes({ answer, claims }: NonNullable<Result["comparison"]>, labels: Labels): Node[] {
  const intro = paragraph(labels.comparisonIntro);
  if (claims.length === 0) return [intro, { kind: "quote", children: [paragraph(answer)] }];
  const rows = claims.map((claim) => {
    const reason = capitalised(claim.reason?.replace(UNCITED, "") ?? "");
    const verdict = reason ? `${labels[claim.verdict]}: ${reason}` : labels[claim.verdict];
    const tone = isDoubtful(claim) ? "doubtful" : "unchecked";
    const mark = claim.verdict === "supported" ? [] : [{ kind: "mark", tone, text: verdict } as const];
    return [paragraph(claim.text, claim.sourceIds.length > 0 ? " " : "", citationsOf(claim), mark)];
  });
  return [intro, ...list(rows), paragraph(capitalised(verdictCounts(claims, labels)))];
}

/** An identifier such as max_connections keeps its case. */
function capitalised(text: string): string {
  return text.replace(/^\p{Ll}(?=\p{Ll}*(?:[\s:]|$))/u, (letter) => letter.toUpperCase());
}
