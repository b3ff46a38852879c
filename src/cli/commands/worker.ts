import { once } from "node:events";
import type { Command } from "commander";
import { z } from "zod";
import { SourceboundError } from "../../common/errors.js";
import { count, duration } from "../../config/fields.js";
import { startWorker } from "../../server/queue/worker.js";
import { servicesInUse } from "../../server/routes/about.js";
import { counted } from "../../text/format.js";
import { ownFlagsOf, settingsOf } from "../flags.js";
import { interruption } from "../interruption.js";
import { print, say, sayServices } from "../terminal.js";

const WorkerFlags = z.object({
  parallelRuns: count(1, 1000),
  grace: duration.refine((seconds) => seconds <= 3600, { error: "a time of at most 1h" }),
});

export async function workerCommand(command: Command): Promise<void> {
  const { parallelRuns, grace } = ownFlagsOf(WorkerFlags, command.opts());
  const { databaseUrl, ...settings } = await settingsOf(command);
  if (!databaseUrl) {
    const wayOut = 'Set DATABASE_URL to the one that "sourcebound serve" uses.';
    throw new SourceboundError("usage", `A worker takes its runs from a PostgreSQL database. ${wayOut}`);
  }
  sayServices(await servicesInUse({ ...settings, databaseUrl }));

  const stop = interruption.signal();
  const worker = await startWorker(
    { ...settings, databaseUrl },
    { parallelRuns, graceMs: grace * 1000, onRun: logRun },
  );
  print(`Working on up to ${counted(parallelRuns, "run")} at once`);

  if (!stop.aborted) await once(stop, "abort");
  say(`Stopping. Steps under way have ${grace} s to finish, and their runs go back to the queue.`);
  await worker.close();
}

function logRun(runId: string, change: string): void {
  say(`${new Date().toISOString()} run ${runId}: ${change}`);
}
