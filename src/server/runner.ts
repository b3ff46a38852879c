import { setMaxListeners } from "node:events";
import PQueue from "p-queue";
import { SourceboundError } from "../common/errors.js";
import type { Settings } from "../config/settings.js";
import { openStore } from "../store/store.js";
import { logFailure } from "./errors.js";
import { workOnRun } from "./work-run.js";

/** Sees to it that `workOnRun` is called for stored runs. */
export interface Runner {
  /**
   * Throws a "rate-limit" error when the queue is full, unless the run was `admitted` before. A run comes again after
   * each review, possibly while the call that paused it is still returning.
   */
  enqueue(runId: string, options?: { admitted?: boolean }): Promise<void>;
  /** Stops the work under way. What is unfinished continues when a runner is next opened. */
  close(): Promise<void>;
}

export interface RunnerLimits {
  /** How many runs one process works on at once. */
  parallelRuns: number;
  /** How many may wait. */
  maxQueue: number;
}

const SWEEP_MS = 10_000;

export function queueFull(): SourceboundError {
  return new SourceboundError("rate-limit", "The queue of runs is full. Try again shortly.", { retryAfterMs: 10_000 });
}

/** Works on runs in this process, beginning with those that an earlier one left unfinished. */
export async function openLocalRunner(settings: Settings, { parallelRuns, maxQueue }: RunnerLimits): Promise<Runner> {
  const { jobs, leases } = await openStore(settings);
  const queue = new PQueue({ concurrency: parallelRuns });
  const waiting = new Set<string>();
  const closing = new AbortController();
  setMaxListeners(0, closing.signal);

  async function work(runId: string): Promise<void> {
    if (!waiting.delete(runId)) return;
    try {
      // Another server on the same store has it. Should that one die, a sweep finds the run again.
      if (!(await leases.isHeld(runId))) await workOnRun(runId, settings, closing.signal);
    } catch (error) {
      if (!closing.signal.aborted) logFailure(error, `run ${runId}`);
    }
  }

  function add(runId: string): void {
    if (waiting.has(runId) || closing.signal.aborted) return;
    waiting.add(runId);
    void queue.add(() => work(runId));
  }

  async function sweep(): Promise<void> {
    for (const runId of await jobs.unfinished()) if (!(await leases.isHeld(runId))) add(runId);
  }

  const isFull = (): boolean => waiting.size + queue.pending >= parallelRuns + maxQueue;

  async function dropCancelled(): Promise<void> {
    const before = [...waiting];
    const unfinished = new Set(await jobs.unfinished());
    for (const runId of before) if (!unfinished.has(runId)) waiting.delete(runId);
  }

  await sweep();
  const timer = setInterval(() => sweep().catch(logFailure), SWEEP_MS).unref();

  return {
    async enqueue(runId, { admitted = false } = {}) {
      if (!admitted && isFull()) await dropCancelled();
      if (!admitted && isFull() && !waiting.has(runId)) throw queueFull();
      add(runId);
    },
    async close() {
      clearInterval(timer);
      queue.clear();
      closing.abort();
      await queue.onIdle();
    },
  };
}
