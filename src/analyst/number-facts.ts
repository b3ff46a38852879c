import type { Fact } from "../state/findings.js";
import type { NotedSource } from "./analyst.js";

export interface NumberedFact {
  /** The number by which an outline or a draft refers to it. */
  id: number;
  from: NotedSource;
  fact: Fact;
}

/**
 * Numbers the facts from the next hundred above the sources' own numbers. A model's draft cites facts and a
 * draft of quotes cites sources, so the two can stand in one text until checking gives each claim its sources.
 */
export function numberFacts(sources: NotedSource[]): NumberedFact[] {
  const highest = Math.max(0, ...sources.map(({ source }) => source.id));
  const first = Math.ceil((highest + 1) / 100) * 100 + 1;
  const facts = sources.flatMap((from) => from.notes.facts.map((fact) => ({ from, fact })));
  return facts.map((fact, i) => ({ id: first + i, ...fact }));
}
