import { AsyncResource } from "node:async_hooks";
import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import { SourceboundError } from "../common/errors.js";
import { withRunOptions } from "../config/run-options.js";
import type { Setup } from "../graph/runtime/services.js";
import { advanceRun } from "../operations/advance-run.js";
import { startRun } from "../operations/start-run.js";
import type { Progress } from "../state/progress.js";
import type { Run } from "../store/runs.js";
import { openStore } from "../store/store.js";

/**
 * Who works on the runs that the tools ask for. Status, progress events and results are read from the store, and a
 * `Run` passed here is known to be the caller's own.
 */
export interface Researcher {
  /** Stores a run with a caller's run options, sees that it gets worked on, and returns its id. */
  start(question: string, options: Record<string, unknown>): Promise<string>;
  /** Takes a stopped run up again. Once this resolves, it no longer stands as stopped. */
  resume(run: Run): Promise<void>;
  /** Ends the work on an unfinished run. */
  cancel(run: Run): Promise<void>;
  /** The call that was waiting on a run was cancelled. Leave it out where a dropped connection looks the same. */
  abandon?(runId: string): Promise<void>;
}

/** Each may spend the whole budget. */
const MAX_CONCURRENT_RUNS = 4;

/** Works on runs in this process. `close` stops them all, each ready to be resumed. */
export function createLocalResearcher(setup: Setup): Researcher & { close(): Promise<void> } {
  const working = new Map<string, { stopper: AbortController; ended: Promise<unknown> }>();
  const admissions = new PQueue({ concurrency: 1 });

  // Bound, so that each run is traced under the call that asked for it.
  const enqueue = (work: () => Promise<string>): Promise<string> => admissions.add(AsyncResource.bind(work));

  const admit = (options: Record<string, unknown>, idFor: (own: Setup) => Promise<string>): Promise<string> =>
    enqueue(async () => {
      if (working.size >= MAX_CONCURRENT_RUNS) {
        const wayOut = "Wait for one with research_result, or stop one with research_cancel.";
        throw new SourceboundError(
          "conflict",
          `These runs are under way: ${[...working.keys()].join(", ")}. ${wayOut}`,
        );
      }
      const own = { ...setup, settings: withRunOptions(setup.settings, options) };
      const runId = await idFor(own);
      if (!working.has(runId)) await launch(runId, own);
      return runId;
    });

  /** Resolves once the run stands as running. A later failure is stored with it, for whoever collects it. */
  async function launch(runId: string, own: Setup): Promise<void> {
    const { leases } = await openStore(setup.settings);
    const stopper = new AbortController();
    const outcome = work(runId, own, stopper.signal).finally(() => working.delete(runId));
    working.set(runId, { stopper, ended: outcome.catch(() => undefined) });
    while (working.has(runId) && !(await leases.isHeld(runId))) await sleep(10);
    if (!working.has(runId)) await outcome;
  }

  async function stop(runId: string): Promise<void> {
    const job = working.get(runId);
    job?.stopper.abort();
    await job?.ended;
  }

  return {
    start: (question, options) => admit(options, (own) => startRun(question, own)),
    async resume(run) {
      await admit(run.settings, async () => run.id);
    },
    async cancel({ id }) {
      await stop(id);
      if (!(await (await openStore(setup.settings)).leases.isHeld(id))) return;
      throw new SourceboundError("conflict", "Another process is working on this run, and only that one can stop it.");
    },
    abandon: stop,
    async close() {
      await admissions.onIdle();
      await Promise.all([...working.keys()].map(stop));
    },
  };
}

async function work(runId: string, setup: Setup, signal: AbortSignal): Promise<void> {
  const { events } = await openStore(setup.settings);
  let written = Promise.resolve();
  function onProgress(progress: Progress): void {
    // It names the operator's folders, and events can be served to others.
    if (progress.type === "start") return;
    written = written.then(() => events.addProgress(runId, progress)).catch(() => undefined);
  }
  await advanceRun(runId, setup, { signal, onProgress }).finally(() => written);
}
