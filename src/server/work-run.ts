import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { GraphDrained, isGraphDrained, type RunControl } from "@langchain/langgraph";
import { hasCode, SourceboundError } from "../common/errors.js";
import { withRunOptions } from "../config/run-options.js";
import type { Settings } from "../config/settings.js";
import { advanceRun } from "../operations/advance-run.js";
import type { Progress } from "../state/progress.js";
import type { Job } from "../store/jobs.js";
import type { Run } from "../store/runs.js";
import { StoreAwayError } from "../store/sql.js";
import { openStore, type Store } from "../store/store.js";
import { describeFailure, logFailure } from "./errors.js";
import { optionsOf } from "./run-settings.js";

const POLL_MS = 250;
/** A run that takes its process down with it must not do so for ever. */
const MAX_ATTEMPTS = 5;

/**
 * Works on a queued run until it ends, pauses or is cancelled. Any process may call it, any number of times: while
 * another holds the run it waits, and a run that needs nothing is left alone. A failure of the run is recorded, not
 * thrown. It throws when `signal` aborts, `control` is drained or the store fails, and the run is then still queued.
 */
export async function workOnRun(
  runId: string,
  operator: Settings,
  signal: AbortSignal,
  control?: RunControl,
): Promise<void> {
  const store = await openStore(operator);
  while (true) {
    signal.throwIfAborted();
    const [run, job] = await Promise.all([store.runs.get(runId), store.jobs.get(runId)]);
    // A worker may have written to a run in the moment after it was deleted.
    if (!run) return store.deleteRuns([runId]);
    if (run.result) await store.jobs.close(runId);
    if (run.result || run.status === "paused" || !job?.isOpen) return store.events.announce(runId);

    if (control?.drainRequested) throw new GraphDrained();
    if (await store.leases.isHeld(runId)) await sleep(POLL_MS);
    else await attempt({ run, job, store, operator, signal, control });
  }
}

interface Attempt {
  run: Run;
  job: Job;
  store: Store;
  operator: Settings;
  signal: AbortSignal;
  control?: RunControl;
}

async function attempt({ run, job, store, operator, signal, control }: Attempt): Promise<void> {
  const cancellation = watchForCancellation(store, run.id);
  const recorder = recordProgress(store, run.id);
  let failure: string | undefined;
  try {
    if ((await store.jobs.enter(run.id)) > MAX_ATTEMPTS) {
      throw new SourceboundError("unavailable", `${MAX_ATTEMPTS} workers in a row died while working on this run.`);
    }
    const controls = { signal: AbortSignal.any([signal, cancellation.signal]), control, onProgress: recorder.tell };
    const settings = withRunOptions(operator, optionsOf(run, job));
    await advanceRun(run.id, { settings }, { ...controls, ...job.answered });
  } catch (error) {
    if (error instanceof StoreAwayError) throw error;
    const wasTaken = hasCode(error, "conflict") && (await store.runs.get(run.id))?.status !== "stopped";
    const wasStopped = signal.aborted || cancellation.signal.aborted || isGraphDrained(error);
    if (!wasTaken && !wasStopped) failure = describeFailure(error, `run ${run.id}`).message;
  } finally {
    cancellation.stop();
  }
  await recorder.written();
  await (failure ? store.jobs.close(run.id, failure) : store.jobs.leave(run.id));
  await store.events.announce(run.id);
}

/** Cancelling or deleting a run closes its job, in whichever process that is asked for. */
function watchForCancellation({ jobs }: Store, runId: string): { signal: AbortSignal; stop(): void } {
  const controller = new AbortController();
  const look = async (): Promise<void> => {
    if (!(await jobs.get(runId))?.isOpen) controller.abort();
  };
  // A database that is briefly away cancels nothing.
  const timer = setInterval(() => look().catch(() => undefined), POLL_MS);
  return { signal: controller.signal, stop: () => clearInterval(timer) };
}

function recordProgress(
  { events }: Store,
  runId: string,
): { tell(progress: Progress): void; written(): Promise<void> } {
  let written = Promise.resolve();
  async function write(progress: Progress): Promise<void> {
    if (progress.type !== "start") return events.addProgress(runId, progress);
    await events.announce(runId);
    await events.addProgress(runId, { ...progress, folders: progress.folders.map((dir) => basename(dir)) });
  }
  return {
    tell(progress) {
      written = written.then(() => write(progress)).catch(logFailure);
    },
    written: () => written,
  };
}
