import type { SectionTask } from "../analyst/analyst.js";
import { hasCode, messageOf } from "../state/errors.js";
import type { ResearchState, ResearchUpdate } from "../state/research-state.js";
import type { Step } from "./step.js";

export type ChunkTask = SectionTask & Pick<ResearchState, "run" | "round" | "elapsedMs">;

/** The notes on one sub-question → its section, citing the run's own source numbers. */
export async function chunkReport({ map, subQuestion, sources }: ChunkTask, step: Step): Promise<ResearchUpdate> {
  try {
    const sections = await step.analyst.writeSections({ map, subQuestion, sources });
    return { drafts: [{ subQuestion: subQuestion.id, sections }] };
  } catch (error) {
    step.signal.throwIfAborted();
    if (hasCode(error, "key", "credit")) throw error;
    step.warn(`The section "${subQuestion.heading}" could not be written: ${messageOf(error)}`);
    return {};
  }
}
