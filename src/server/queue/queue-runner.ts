import type { JobsOptions, PostgresConnectionOptions, PostgresQueueBackend } from "bullmq";
import PQueue from "p-queue";
import type { Settings } from "../../config/settings.js";
import { openStore } from "../../store/store.js";
import { queueFull, type Runner, type RunnerLimits } from "../runner.js";
import { connectionTo, loadBullMQ, logQueueFailure, QUEUE, type Ticket } from "./bullmq.js";
import { startWorker } from "./worker.js";

const GRACE_MS = 5000;
const SWEEP_MS = 10_000;
/** A sweep looks at the oldest runs only. One that is left behind is soon among them. */
const MAX_SWEPT = 50;

/** A job fails only when the store does. The store keeps the run's history, so the queue keeps none. */
const JOB_OPTIONS: JobsOptions = { attempts: 100, backoff: 5000, removeOnComplete: true, removeOnFail: true };

/** Gives runs to whichever workers share the database. With `parallelRuns` above 0, this process is one of them. */
export async function openQueueRunner(
  settings: Settings & { databaseUrl: string },
  { parallelRuns, maxQueue }: RunnerLimits,
): Promise<Runner> {
  const { jobs } = await openStore(settings);
  const { Queue, createPostgresBackend } = await loadBullMQ();
  const queue = new Queue<Ticket, void, string, Ticket, void, string, PostgresQueueBackend, PostgresConnectionOptions>(
    QUEUE,
    { connection: connectionTo(settings.databaseUrl), defaultJobOptions: JOB_OPTIONS },
    createPostgresBackend,
  );
  queue.on("error", logQueueFailure);
  await queue.waitUntilReady();

  async function add(runId: string, { isNew }: { isNew: boolean }): Promise<void> {
    // A review may be answered while the job that paused the run is still active: another then follows it.
    const deduplication = { id: runId, keepLastIfActive: true };
    await queue.add("run", { runId }, { deduplication, priority: isNew ? 1 : 0 });
  }

  const holds = async (runId: string): Promise<boolean> => (await queue.getDeduplicationJobId(runId)) !== null;

  async function isFull(): Promise<boolean> {
    const length = await queue.getJobCountByTypes("waiting", "prioritized", "delayed", "active");
    if (length < maxQueue) return false;
    const places = (await queue.getWorkers()).map(({ rawname }) => Number(rawname?.split(":").at(-1)) || 0);
    return length >= places.reduce((sum, count) => sum + count, maxQueue);
  }

  async function dropCancelled(): Promise<void> {
    const waiting = await queue.getJobs(["prioritized"]);
    const unfinished = new Set(await jobs.unfinished());
    for (const { id, data } of waiting) if (id && !unfinished.has(data.runId)) await queue.remove(id);
  }

  async function admit(runId: string): Promise<void> {
    if (await isFull()) {
      await dropCancelled();
      if ((await isFull()) && !(await holds(runId))) throw queueFull();
    }
    await add(runId, { isNew: true });
  }

  /** The store has the last word: a server may have died between storing a run and queueing it. */
  async function sweep(): Promise<void> {
    for (const runId of (await jobs.unfinished()).slice(0, MAX_SWEPT)) {
      if (!(await holds(runId))) await add(runId, { isNew: false });
    }
  }

  await sweep();
  const worker = parallelRuns > 0 ? await startWorker(settings, { parallelRuns, graceMs: GRACE_MS }) : undefined;
  const timer = setInterval(() => sweep().catch(logQueueFailure), SWEEP_MS).unref();
  // One at a time, or a burst would all see the same free place.
  const admissions = new PQueue({ concurrency: 1 });

  return {
    enqueue: (runId, { admitted = false } = {}) =>
      // An admitted run is safe in the store, and a sweep will find it.
      admitted ? add(runId, { isNew: false }).catch(logQueueFailure) : admissions.add(() => admit(runId)),
    async close() {
      clearInterval(timer);
      await worker?.close();
      await admissions.onIdle();
      await queue.close();
    },
  };
}
