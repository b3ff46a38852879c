import { AsyncLocalStorageProviderSingleton } from "@langchain/core/singletons";
import { advanceRun } from "../graph/advance-run.js";
import type { Setup } from "../graph/services.js";
import { startRun } from "../graph/start-run.js";
import { SourceboundError } from "../state/errors.js";
import type { Progress } from "../state/progress.js";
import { withRunOptions } from "../state/run-options.js";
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

/** Works on runs in this process. `close` stops them all, each ready to be resumed. */
export function createLocalResearcher(setup: Setup): Researcher & { close(): Promise<void> } {
  const working = new Map<string, { stopper: AbortController; begun: Promise<void>; ended: Promise<void> }>();

  function launch(runId: string, options: Record<string, unknown>): Promise<void> {
    const underWay = working.get(runId);
    if (underWay) return underWay.begun;
    const stopper = new AbortController();
    let ended = Promise.resolve();
    const begun = new Promise<void>((resolve, reject) => {
      const own = { ...setup, settings: withRunOptions(setup.settings, options) };
      // A later failure is stored with the run, where whoever collects it will find it.
      ended = detached(() => work(runId, own, stopper.signal, resolve))
        .then(resolve, reject)
        .finally(() => working.delete(runId));
    });
    working.set(runId, { stopper, begun, ended });
    return begun;
  }

  async function stop(runId: string): Promise<void> {
    const job = working.get(runId);
    job?.stopper.abort();
    await job?.ended;
  }

  return {
    async start(question, options) {
      const runId = await startRun(question, { ...setup, settings: withRunOptions(setup.settings, options) });
      await launch(runId, options);
      return runId;
    },
    resume: (run) => launch(run.id, run.settings),
    async cancel({ id }) {
      await stop(id);
      if (!(await (await openStore(setup.settings)).leases.isHeld(id))) return;
      throw new SourceboundError("conflict", "Another process is working on this run, and only that one can stop it.");
    },
    abandon: stop,
    async close() {
      await Promise.all([...working.keys()].map(stop));
    },
  };
}

async function work(runId: string, setup: Setup, signal: AbortSignal, onBegun: () => void): Promise<void> {
  const { events } = await openStore(setup.settings);
  let written = Promise.resolve();
  function onProgress(progress: Progress): void {
    onBegun();
    // It names the operator's folders, and events can be served to others.
    if (progress.type === "start") return;
    written = written.then(() => events.addProgress(runId, progress)).catch(() => undefined);
  }
  await advanceRun(runId, setup, { signal, onProgress }).finally(() => written);
}

/** Inside an agent's tool call, LangGraph would take the run for a subgraph: the agent's thread, signal and limits. */
function detached<T>(work: () => T): T {
  return AsyncLocalStorageProviderSingleton.getInstance().run(undefined, work);
}
