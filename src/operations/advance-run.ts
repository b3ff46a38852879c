import { AsyncLocalStorageProviderSingleton } from "@langchain/core/singletons";
import { Command, isGraphDrained, type RunControl } from "@langchain/langgraph";
import { messageOf, SourceboundError } from "../common/errors.js";
import { hashOf } from "../common/hash.js";
import { buildGraph } from "../graph/build-graph.js";
import type { Setup } from "../graph/runtime/services.js";
import { callersCallbacks } from "../graph/runtime/tracing.js";
import type { Progress } from "../state/progress.js";
import { Result } from "../state/result.js";
import { type ReviewAnswer, ReviewRequest } from "../state/review.js";
import { findRun, type Run, type RunEnding } from "../store/runs.js";
import { openStore, type Store } from "../store/store.js";
import { keepShownPlan } from "./keep-shown-plan.js";
import { assertCanContinue } from "./start-run.js";
import { wasAnswerUsed } from "./was-answer-used.js";

export interface Controls {
  signal?: AbortSignal;
  /** Draining it stops the run after the step under way, so that no call is cut off. */
  control?: RunControl;
  onProgress?(progress: Progress): void;
  /** For a paused run. Without one it pauses again. */
  answer?: ReviewAnswer;
  /** The review that `answer` is for, so that an answer sent again after a kill cannot approve a later one. */
  answerTo?: ReviewRequest;
}

/** The error of a run that was stopped on purpose. */
export const INTERRUPTED = "Interrupted.";

export type Outcome = Exclude<RunEnding, { status: "stopped" }>;

/** Works on a stored run, from its last checkpoint, until it ends or pauses. After a failure it can be advanced again. */
export async function advanceRun(runId: string, setup: Setup, controls: Controls = {}): Promise<Outcome> {
  const store = await openStore(setup.settings);
  assertCanContinue(await findRun(store.runs, runId), setup);
  const lease = await store.leases.take(runId);
  try {
    const run = await findRun(store.runs, runId);
    if (run.result) return { status: run.status === "cancelled" ? "cancelled" : "done", result: run.result };
    if (!lease) throw heldElsewhere(runId);

    const signal = AbortSignal.any([lease.lost, ...(controls.signal ? [controls.signal] : [])]);
    const outcome = await detached(() => drive(run, store, setup, { ...controls, signal }));
    if (!(await store.runs.end(runId, lease.holder, outcome))) throw heldElsewhere(runId);
    return outcome;
  } catch (thrown) {
    // Several branches may have failed for the one reason.
    const failure: unknown = thrown instanceof AggregateError ? thrown.errors[0] : thrown;
    const error = controls.signal?.aborted || isGraphDrained(failure) ? INTERRUPTED : messageOf(failure);
    if (lease) await store.runs.end(runId, lease.holder, { status: "stopped", error });
    controls.signal?.throwIfAborted();
    throw lease?.lost.aborted ? heldElsewhere(runId) : failure;
  } finally {
    lease?.stopRenewing();
  }
}

/**
 * Inside another graph's node or tool call, LangGraph would take the run for a subgraph on that graph's thread.
 * Only the trace is shared.
 */
function detached<T>(work: () => T): T {
  const callbacks = callersCallbacks();
  return AsyncLocalStorageProviderSingleton.getInstance().run(undefined, () =>
    callbacks ? AsyncLocalStorageProviderSingleton.runWithConfig({ callbacks }, work) : work(),
  );
}

async function drive(run: Run, store: Store, setup: Setup, controls: Controls): Promise<Outcome> {
  const { signal, control, onProgress, answer, answerTo } = controls;
  const checkpointer = await store.checkpointer();
  const graph = buildGraph(() => ({ ...setup, owner: run.owner, signal }), { checkpointer, runId: run.id });
  const thread = { configurable: { thread_id: run.id } };
  const pendingReview = async (): Promise<{ began: boolean; review?: unknown; values: unknown }> => {
    const { createdAt, tasks, values } = await graph.getState(thread);
    return { began: createdAt !== undefined, review: tasks.flatMap((task) => task.interrupts).at(-1)?.value, values };
  };

  const before = await pendingReview();
  const asked = ReviewRequest.optional().parse(before.review);
  const isAsked = asked && (!answerTo || hashOf(answerTo) === hashOf(asked));
  // LangGraph takes an empty object for no answer at all.
  const resume =
    answer && isAsked ? new Command<unknown, never, never>({ resume: { cancel: false, ...answer } }) : null;
  if (asked && !resume && wasAnswerUsed(await checkpointer.getTuple(thread)))
    return { status: "paused", review: asked };
  if (asked) await keepShownPlan({ graph, checkpointer, thread, review: asked, isBeingAnswered: resume !== null });
  const input = before.began ? resume : { question: run.question };
  const events = await graph.stream(input, { ...thread, signal, control, durability: "sync", streamMode: "custom" });
  for await (const progress of events) onProgress?.(progress);

  const { review, values } = await pendingReview();
  if (review) return { status: "paused", review: ReviewRequest.parse(review) };
  const result = Result.parse(values);
  return { status: result.stopReason === "cancelled" ? "cancelled" : "done", result };
}

function heldElsewhere(runId: string): SourceboundError {
  return new SourceboundError(
    "conflict",
    `Another process is working on the run ${runId}. Wait for it, or stop it first.`,
  );
}
