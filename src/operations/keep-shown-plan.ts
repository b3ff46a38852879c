import { isDeepStrictEqual } from "node:util";
import type { BaseCheckpointSaver } from "@langchain/langgraph";
import type { ResearchGraph } from "../graph/build-graph.js";
import { queriesOf } from "../nodes/shared/queries-of.js";
import type { ResearchState } from "../state/research-state.js";
import type { ReviewRequest } from "../state/review.js";

interface Pause {
  graph: ResearchGraph;
  checkpointer: BaseCheckpointSaver;
  thread: { configurable: { thread_id: string } };
  review: ReviewRequest;
  isBeingAnswered: boolean;
}

/**
 * A plan that was revised in review is not in the checkpoint: the paused node makes it again from the journal.
 * A run of format 1 asked with other prompts, so it would pay again, for a plan that nobody has seen.
 * Its checkpoint is therefore given the plan as it was shown, and the review goes on from there.
 */
export async function keepShownPlan({ graph, checkpointer, thread, review, isBeingAnswered }: Pause): Promise<void> {
  if (review.stage !== "plan") return;
  const checkpoint = await checkpointer.get(thread);
  // Format 1 has no such channel. It is written below, so this is done once.
  if (!checkpoint || "modelTasks" in checkpoint.channel_versions) return;

  const { map: planned }: ResearchState = (await graph.getState(thread)).values;
  const { subQuestions } = review;
  // A new checkpoint forgets an approval that came just before a kill, so none is made without need.
  if (!isBeingAnswered && isDeepStrictEqual(subQuestions, planned.subQuestions)) return;
  const map = { ...planned, subQuestions };
  await graph.updateState(thread, { map, queries: queriesOf(map), modelTasks: [] }, "plan");
}
