import type { NotedSource } from "../../analyst/analyst.js";
import type { ResearchState } from "../../state/research-state.js";

export const NOTHING_RELEVANT = "Nothing in it bears on the question.";

/** The pages that proved relevant, each with its notes, in the order of their numbers. */
export function notedSources({ readings, notes }: Pick<ResearchState, "readings" | "notes">): NotedSource[] {
  return readings.flatMap(({ source, hash, foundBy, round }) => {
    const own = notes[source.id];
    return own && own.facts.length > 0 ? { source, hash, notes: own, foundBy, round } : [];
  });
}
