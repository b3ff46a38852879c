import type { Check, Claim } from "../state/result.js";
import { addCitations } from "./add-citations.js";
import { readClaimedBody, writeClaimedBody } from "./tree/claimed-body.js";
import { linesOf, type Node } from "./tree/nodes.js";
import { prune } from "./tree/prune.js";

interface Settled {
  body: string;
  claims: Claim[];
  removedClaims: Claim[];
}

/** What could not be checked is not doubtful: nothing speaks against it. */
export function isDoubtful({ verdict }: Pick<Check, "verdict">): boolean {
  return verdict !== "supported" && verdict !== "unchecked";
}

/** Writes in the citations that checking found and, if strict, takes out doubtful claims. No claim is reworded. */
export function settleClaims(body: string, claims: Claim[], { strict }: { strict: boolean }): Settled {
  const isRemoved = (claim: Claim | undefined): boolean => strict && claim !== undefined && isDoubtful(claim);
  const spans = claims.map((claim) => claim.span);
  const nodes = prune(readClaimedBody(body, spans), (run) => isRemoved(claims[run.claim ?? -1]));

  const citations = new Map(claims.map((claim, position) => [position, claim.sourceIds]));
  leaveQuotationsWhole(nodes, citations);
  const settled = writeClaimedBody(addCitations(nodes, citations));
  return {
    body: settled.body,
    claims: claims.flatMap((claim, i) => (isRemoved(claim) ? [] : { ...claim, span: settled.spans.get(i) })),
    removedClaims: claims.filter(isRemoved).map(({ span: _, ...claim }) => claim),
  };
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
