import type { Conflict, Evidence } from "../state/result.js";

export type Statement = Evidence & { url: string; title: string; heading?: string };

/** Statements from different sources that are worded alike but for their figures. */
export function findConflicts(statements: Statement[]): Conflict[] {
  const groups = new Map<string, Evidence[]>();
  for (const { sourceId, quote } of statements) {
    const topic = quote.replace(/\b(?!\d{4}\b)\d[\d.,]*/g, "…");
    const sides = groups.get(topic) ?? [];
    if (sides.every((side) => side.sourceId !== sourceId && side.quote !== quote)) sides.push({ sourceId, quote });
    groups.set(topic, sides);
  }
  return [...groups]
    .filter(([, sides]) => sides.length > 1)
    .map(([topic, sides]) => ({ kind: "figure", topic, sides }));
}
