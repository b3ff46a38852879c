import { SourceboundError } from "../common/errors.js";
import type { Settings } from "../config/settings.js";
import { openQueueRunner } from "./queue/queue-runner.js";
import { openLocalRunner, type Runner, type RunnerLimits } from "./runner.js";

/** The runner that goes with the store: this process alone on SQLite, any number of workers on PostgreSQL. */
export async function openRunner(settings: Settings, limits: RunnerLimits): Promise<Runner> {
  const { databaseUrl } = settings;
  if (databaseUrl) return openQueueRunner({ ...settings, databaseUrl }, limits);
  if (limits.parallelRuns > 0) return openLocalRunner(settings, limits);
  const problem = "--parallel-runs 0 leaves every run to workers, and they need PostgreSQL.";
  throw new SourceboundError("usage", `${problem} Set DATABASE_URL, or allow 1 or more.`);
}
