import { type Inline, linesOf, mapText, type Node } from "./tree/nodes.js";

const FULL_STOP = /(?<![.!?:;。！？：；])[.:;。：；]$/;

/** Makes each claim cite these sources too, beside the citations that it has or else at its end. */
export function addCitations(nodes: Node[], idsByClaim: Map<number, number[]>): Node[] {
  const runsByClaim = new Map<number | undefined, Inline[]>();
  for (const run of linesOf(nodes).flat()) {
    if (!runsByClaim.has(run.claim)) runsByClaim.set(run.claim, []);
    runsByClaim.get(run.claim)?.push(run);
  }

  const replacements = new Map<Inline, Inline[]>();
  for (const [claim, ids] of idsByClaim) {
    const runs = runsByClaim.get(claim) ?? [];
    const cited = runs.filter((run) => run.kind === "citation");
    const missing = [...new Set(ids)].filter((id) => !cited.some((run) => run.id === id));
    const anchor = cited.at(-1) ?? runs.at(-1);
    if (!anchor || missing.length === 0) continue;
    const citations = missing.map((id): Inline => ({ kind: "citation", id, claim }));
    replacements.set(anchor, anchor.kind === "citation" ? [anchor, ...citations] : atEnd(anchor, citations));
  }
  return mapText(nodes, (runs) => runs.flatMap((run) => replacements.get(run) ?? run));
}

function atEnd(last: Exclude<Inline, { kind: "citation" }>, citations: Inline[]): Inline[] {
  const { claim } = last;
  const stop = last.kind === "text" ? (FULL_STOP.exec(last.text)?.[0] ?? "") : "";
  return [
    { ...last, text: last.text.slice(0, last.text.length - stop.length) },
    { kind: "text", text: /[。：；]/.test(stop) ? "" : " ", claim },
    ...citations,
    { kind: "text", text: stop, claim },
  ];
}
