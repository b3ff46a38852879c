import { isDeepStrictEqual } from "node:util";
import type { CheckpointTuple } from "@langchain/langgraph";

const RESUME = "__resume__";
/** LangGraph files the latest answer under this, and under the paused task's id the list of those that it has used. */
const NO_TASK = "00000000-0000-0000-0000-000000000000";

/**
 * Whether the run paused again after its latest answer. LangGraph keeps that answer, and would give it to the next
 * question too if the run were continued without a new one.
 */
export function wasAnswerUsed(saved: CheckpointTuple | undefined): boolean {
  const writes = (saved?.pendingWrites ?? []).filter(([, channel]) => channel === RESUME);
  const latest = writes.find(([task]) => task === NO_TASK)?.[2];
  return writes.some(([task, , used]) => task !== NO_TASK && isDeepStrictEqual([used].flat().at(-1), latest));
}
