import { END, Send } from "@langchain/langgraph";
import { chunkTasks } from "../nodes/chunk-report.js";
import { extractTasks } from "../nodes/extract/extract.js";
import type { ResearchState } from "../state/research-state.js";
import { stopReason } from "../state/stop-reason.js";

/** One extract for each source with something to read. An empty fan-out would end the run silently. */
export function afterFetch(state: ResearchState): Send[] | "gap-check" {
  const tasks = extractTasks(state);
  return tasks.length > 0 ? tasks.map((task) => new Send("extract", task)) : "gap-check";
}

/** Another round while the gaps call for one and the caps allow it; then the report. */
export function afterGapCheck(state: ResearchState): Send[] | "expand" | typeof END {
  const reason = state.stopReason ?? stopReason(state);
  if (reason === undefined) return "expand";
  if (reason === "no-evidence" || reason === "cancelled") return END;
  return chunkTasks(state).map((task) => new Send("chunk-report", task));
}
