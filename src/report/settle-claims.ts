import type { Check, Claim } from "../state/result.js";
import { addCitations } from "./add-citations.js";
import { REASONING_MARK, withoutReasoningMarks } from "./draft/reasoning-mark.js";
import { readClaimedBody, writeClaimedBody } from "./tree/claimed-body.js";
import { type Inline, linesOf, mapText, type Node } from "./tree/nodes.js";
import { prune } from "./tree/prune.js";
import { citedIds, withoutRuns } from "./tree/runs.js";

interface Settled {
  body: string;
  claims: Claim[];
  removedClaims: Claim[];
}

/** What could not be checked is not doubtful: nothing speaks against it. */
export function isDoubtful({ verdict }: Pick<Check, "verdict">): boolean {
  return verdict !== "supported" && verdict !== "unchecked";
}

interface SettleOptions {
  strict: boolean;
  /** The source behind a number that the draft cites. */
  sourceOf?(id: number): number;
}

/** Makes the draft cite sources, adds those that checking found and, if strict, takes out doubtful claims. */
export function settleClaims(body: string, claims: Claim[], { strict, sourceOf = (id) => id }: SettleOptions): Settled {
  const isRemoved = (claim: Claim | undefined): boolean => strict && claim !== undefined && isDoubtful(claim);
  const spans = claims.map((claim) => claim.span);
  const drafted = mapText(readClaimedBody(body, spans), (line) => citingSources(line, sourceOf));
  const nodes = prune(drafted.map(citingOncePerRow), (run) => isRemoved(claims[run.claim ?? -1]));

  const citations = new Map(claims.map((claim, position) => [position, claim.sourceIds]));
  leaveQuotationsWhole(nodes, citations);
  const settled = writeClaimedBody(addCitations(nodes, citations));
  return {
    body: settled.body,
    claims: claims.flatMap((claim, i) => (isRemoved(claim) ? [] : { ...claim, span: settled.spans.get(i) })),
    removedClaims: claims.filter(isRemoved).map(({ span: _, ...claim }) => claim),
  };
}

/** Several passages of one source become one citation, and the marks of reasoning go: its claims know their kind. */
function citingSources(line: Inline[], sourceOf: (id: number) => number): Inline[] {
  const together = new Set<number>();
  return line.flatMap((run, i): Inline | [] => {
    if (run.kind === "citation") {
      const id = sourceOf(run.id);
      if (together.has(id)) return [];
      together.add(id);
      return { ...run, id };
    }
    together.clear();
    if (run.kind !== "text" || !run.text.includes(REASONING_MARK)) return run;
    const space = line[i + 1]?.kind === "citation" && /\s∴\s?$/.test(run.text) ? " " : "";
    return { ...run, text: withoutReasoningMarks(run.text) + space };
  });
}

/** A row is one claim, so a source that several of its cells cite is named in the last of them. */
function citingOncePerRow(node: Node): Node {
  if (node.kind !== "table") return node;
  const rows = node.rows.map((row) =>
    row.map((cell, i) => {
      const later = citedIds(row.slice(i + 1).flat());
      return withoutRuns(cell, (run) => run.kind === "citation" && later.includes(run.id));
    }),
  );
  return { ...node, rows };
}

/** The citation that closes a quotation already stands for each sentence in it. */
function leaveQuotationsWhole(nodes: Node[], citations: Map<number, number[]>): void {
  for (const line of linesOf(nodes.filter((node) => node.kind === "quote"))) {
    const citedLater = new Set<number>();
    for (const run of line.toReversed()) {
      if (run.kind === "citation") citedLater.add(run.id);
      else if (run.claim !== undefined) {
        const ids = citations.get(run.claim) ?? [];
        if (ids.some((id) => citedLater.has(id)) && ids.length === 1) citations.delete(run.claim);
      }
    }
  }
}
