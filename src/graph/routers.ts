import { END, Send } from "@langchain/langgraph";
import type { ChunkTask } from "../nodes/chunk-report.js";
import type { ExtractTask } from "../nodes/extract/extract.js";
import { notedSources } from "../nodes/shared/noted-sources.js";
import type { ResearchState } from "../state/research-state.js";

/** One extract for each page without notes. An empty fan-out would end the run silently. */
export function afterFetch({ run, round, elapsedMs, map, readings, notes }: ResearchState): Send[] | "gap-check" {
  const unread = readings.filter(({ source }) => !notes[source.id]);
  if (unread.length === 0) return "gap-check";
  return unread.map((reading) => new Send("extract", { run, round, elapsedMs, map, reading } satisfies ExtractTask));
}

/** Another round while `stopReason` finds that the gaps call for one and the caps allow it; then the report. */
export function afterGapCheck(state: ResearchState): Send[] | "expand" | typeof END {
  if (state.stopReason === null) return "expand";
  if (state.stopReason === "no-evidence" || state.stopReason === "cancelled") return END;
  return chunksOf(state).map((chunk) => new Send("chunk-report", chunk));
}

/** Each sub-question with the facts that bear on it. */
function chunksOf(state: ResearchState): ChunkTask[] {
  const { run, round, elapsedMs, map } = state;
  const noted = notedSources(state);
  const known = new Set(map.subQuestions.map(({ id }) => id));
  return map.subQuestions.flatMap((subQuestion, i) => {
    const isOwn = (id: number): boolean => (known.has(id) ? id === subQuestion.id : i === 0);
    const sources = noted.flatMap((source) => {
      const facts = source.notes.facts.filter((fact) => isOwn(fact.subQuestion));
      return facts.length > 0 ? { ...source, notes: { ...source.notes, facts } } : [];
    });
    return sources.length > 0 ? { run, round, elapsedMs, map, subQuestion, sources } : [];
  });
}
