import { setMaxListeners } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { RunControl } from "@langchain/langgraph";
import type { Job, PostgresConnectionOptions, PostgresQueueBackend } from "bullmq";
import type { Settings } from "../../config/settings.js";
import { logFailure } from "../errors.js";
import { workOnRun } from "../work-run.js";
import { connectionTo, loadBullMQ, logQueueFailure, QUEUE, type Ticket } from "./bullmq.js";

export interface WorkerOptions {
  parallelRuns: number;
  /** How long the steps under way get to finish once it is closed. */
  graceMs: number;
  /** Told when a run is taken up, and when it is let go of. */
  onRun?(runId: string, change: "taken" | "left"): void;
}

export interface RunningWorker {
  /** Takes no more runs, and hands back each of its own at the end of its step. */
  close(): Promise<void>;
}

const RETRY_MS = 1000;

/** Takes runs from the queue in the database, until closed. */
export async function startWorker(
  settings: Settings & { databaseUrl: string },
  { parallelRuns, graceMs, onRun }: WorkerOptions,
): Promise<RunningWorker> {
  const { Worker, WaitingError, createPostgresBackend } = await loadBullMQ();
  const control = new RunControl();
  const overdue = new AbortController();
  setMaxListeners(0, overdue.signal);

  async function work(job: Job<Ticket>, token?: string): Promise<void> {
    const { runId } = job.data;
    // Should it come back, it goes ahead of the runs that have not begun.
    await job.changePriority({ priority: 0 });
    onRun?.(runId, "taken");
    try {
      await workOnRun(runId, settings, overdue.signal, control);
    } catch (error) {
      if (!control.drainRequested) throw error;
      await job.moveToWait(token);
      throw new WaitingError();
    } finally {
      onRun?.(runId, "left");
    }
  }

  class PatientWorker extends Worker<Ticket, void, string, PostgresQueueBackend, number, PostgresConnectionOptions> {
    // BullMQ pauses only after a refused connection, and would hammer a database that is starting up.
    protected override async moveToActive(token: string, name?: string): Promise<Job<Ticket, void, string, number>> {
      return super.moveToActive(token, name).catch(async (error: unknown) => {
        await sleep(RETRY_MS);
        throw error;
      });
    }
  }

  const options = {
    connection: connectionTo(settings.databaseUrl),
    // Servers add up the names of the connected workers, to know how many runs need not wait.
    name: String(parallelRuns),
    concurrency: parallelRuns,
    autorun: false,
    runRetryDelay: RETRY_MS,
    // Short, because a false alarm is harmless: the store's lease decides who may work on a run.
    lockDuration: 8000,
    stalledInterval: 2000,
    // `workOnRun` gives up on a run that kills its workers, and tells its owner.
    maxStalledCount: 1000,
  };
  const worker = new PatientWorker(QUEUE, work, options, createPostgresBackend);
  worker.on("error", logQueueFailure);
  worker.on("failed", (job, error) => logFailure(error, `run ${job?.data.runId}`));
  await worker.waitUntilReady().catch(async (error: unknown) => {
    await worker.close(true);
    throw error;
  });
  worker.run().catch(logQueueFailure);

  return {
    async close() {
      control.requestDrain();
      const timer = setTimeout(() => overdue.abort(), graceMs);
      await worker.close();
      clearTimeout(timer);
    },
  };
}
