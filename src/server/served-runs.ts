// What callers can do to runs, apart from how they ask.

import { SourceboundError } from "../common/errors.js";
import { withRunOptions } from "../config/run-options.js";
import { withInheritedOptions } from "../operations/follow-up.js";
import { startRun } from "../operations/start-run.js";
import { allowanceOf } from "../state/budget.js";
import type { Result } from "../state/result.js";
import type { ReviewAnswer } from "../state/review.js";
import type { Run } from "../store/runs.js";
import type { Store } from "../store/store.js";
import type { Server } from "./api.js";
import { capsFor, optionsOf } from "./run-settings.js";

/** Another's run is no different from one that does not exist. */
export async function ownRun({ runs }: Store, owner: string, id: string): Promise<Run> {
  const run = await runs.get(id);
  if (run?.owner === owner) return run;
  throw noSuchRun();
}

export const noSuchRun = (): SourceboundError =>
  new SourceboundError("not-found", "There is no such run. GET /v1/runs lists yours.");

export async function submitRun(
  { settings: operator, store, runner }: Server,
  { owner, question, options }: { owner: string; question: string; options: Record<string, unknown> },
): Promise<string> {
  const chosen = await withInheritedOptions({ settings: operator, owner }, options);
  const id = await startRun(question, { settings: withRunOptions(operator, chosen), owner });
  try {
    await store.jobs.open({ id, owner }, allowanceOf(capsFor(operator, chosen)));
    await store.events.announce(id);
    await runner.enqueue(id);
    return id;
  } catch (error) {
    // They will be needed when it is asked again.
    await store.attachments.detach(id);
    await store.deleteRuns([id]);
    throw error;
  }
}

export async function answerReview(server: Server, run: Run, answer: ReviewAnswer): Promise<void> {
  await assertServed(server.store, run);
  const isTaken = run.review && (await server.store.jobs.answer(run.id, { answer, answerTo: run.review }));
  if (!isTaken) throw new SourceboundError("conflict", "This run is not waiting for a review.");
  await requeue(server, run);
}

export async function resumeRun(server: Server, run: Run): Promise<void> {
  const { store, settings } = server;
  await assertServed(store, run);
  if ((await store.events.standing(run.id))?.status !== "stopped") {
    throw new SourceboundError("conflict", "Only a stopped run can be resumed.");
  }
  await store.jobs.open(run, allowanceOf(capsFor(settings, optionsOf(run, await store.jobs.get(run.id)))));
  await requeue(server, run);
}

/** Does nothing to a run that has ended. Its worker, wherever that is, stops on seeing the job closed. */
export async function cancelRun(store: Store, run: Run): Promise<void> {
  if (!(await store.jobs.cancel(run.id, await cancelledResult(store, run)))) return;
  await store.jobs.close(run.id);
  await store.events.announce(run.id);
}

async function requeue({ store, runner }: Server, { id }: Run): Promise<void> {
  await store.events.announce(id);
  await runner.enqueue(id, { admitted: true });
}

/** A run from the command line has a model and folders of its own, which the server would replace with its. */
async function assertServed({ jobs }: Store, { id }: Run): Promise<void> {
  if (await jobs.get(id)) return;
  throw new SourceboundError("conflict", `This run was not started here. Continue it with: sourcebound resume ${id}`);
}

async function cancelledResult({ journal }: Store, { id, question }: Run): Promise<Result> {
  return {
    runId: id,
    question,
    stopReason: "cancelled",
    usage: await journal.usage(id),
    report: "",
    manuscript: null,
    comparison: null,
    confidence: 0,
    confidenceReasons: [],
    sources: [],
    claims: [],
    removedClaims: [],
    revisions: [],
    conflicts: [],
    openQuestions: [],
    warnings: [],
    skipped: [],
  };
}
