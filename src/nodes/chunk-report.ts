import type { SectionTask } from "../analyst/analyst.js";
import type { ResearchState, ResearchUpdate } from "../state/research-state.js";
import type { NodeContext } from "./shared/node-context.js";

export type ChunkTask = SectionTask & Pick<ResearchState, "run" | "round" | "elapsedMs">;

/** The notes on one sub-question → its section, citing the run's own source numbers. */
export async function chunkReport(
  { map, subQuestion, sources }: ChunkTask,
  context: NodeContext,
): Promise<ResearchUpdate> {
  const sections = await context.analyst.writeSections({ map, subQuestion, sources });
  return { drafts: [{ subQuestion: subQuestion.id, sections }] };
}
