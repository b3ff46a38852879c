import { withEffort } from "../config/effort.js";
import { withRunOptions } from "../config/run-options.js";
import type { RunOptions, Settings } from "../config/settings.js";
import type { Job } from "../store/jobs.js";
import type { Run } from "../store/runs.js";

export type Caps = Pick<RunOptions, "budget" | "maxTokens" | "maxTime" | "depth" | "maxSources">;

/** A run's options with what was set aside for it, to which a worker with higher defaults must keep. */
export function optionsOf(run: Run, job: Job | undefined): Record<string, unknown> {
  return { ...run.settings, ...(job && { budget: job.usd, maxTokens: job.tokens }) };
}

/** The caps that these options really give, after the effort and the operator's ceilings. */
export function capsFor(operator: Settings, options: Record<string, unknown>): Caps {
  const { budget, maxTokens, maxTime, depth, maxSources } = withEffort(withRunOptions(operator, options));
  return { budget, maxTokens, maxTime, depth, maxSources };
}
