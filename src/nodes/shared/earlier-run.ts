import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { Notes, ResearchPlan } from "../../state/findings.js";
import { SourceRecord } from "../../state/research-state.js";
import type { Manuscript, Result } from "../../state/result.js";
import type { NodeContext } from "./node-context.js";

const Gathered = z.object({ map: ResearchPlan, readings: z.array(SourceRecord), notes: z.record(z.string(), Notes) });

export interface EarlierRun extends z.infer<typeof Gathered> {
  result: Result;
  manuscript: Manuscript;
}

/** The run that a follow-up starts from. Another's run is no different from one that does not exist. */
export async function loadEarlierRun(
  runId: string,
  { store, owner }: Pick<NodeContext, "store" | "owner">,
): Promise<EarlierRun> {
  const run = await store.runs.get(runId);
  if (run?.owner !== owner)
    throw new SourceboundError("not-found", `There is no run ${runId} to follow. Check its id.`);
  const saved = await (await store.checkpointer()).getTuple({ configurable: { thread_id: runId } });
  const gathered = Gathered.safeParse(saved?.checkpoint.channel_values).data;
  if (!run.result?.manuscript || !gathered) {
    throw new SourceboundError("conflict", `The run ${runId} has no report to follow up. Resume it, or ask afresh.`);
  }
  return { ...gathered, result: run.result, manuscript: run.result.manuscript };
}

/** A change that needs nothing looked up. */
export function isRewording({ change, subQuestions }: ResearchPlan): boolean {
  return change !== undefined && subQuestions.every(({ queries }) => queries.length === 0);
}
