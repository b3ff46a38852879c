import { hashOf } from "../../common/hash.js";
import { withEffort } from "../../config/effort.js";
import { withRunOptions } from "../../config/run-options.js";
import type { ResearchState } from "../../state/research-state.js";
import { authenticatedUser, type CallerConfig, callerOptions } from "./caller-options.js";
import { withChosenModel } from "./model-choice.js";
import { openServices, type Services, type Setup } from "./services.js";

interface ActiveRun {
  services: Promise<Services>;
  /** Of the run options that they were opened with. A caller may resume with others. */
  optionsHash: string;
  /** What has been told already, since parallel branches would each say the same. */
  emitted: Set<string>;
}

/** The runs of one graph that are under way in this process. */
export interface ActiveRuns {
  /** Opens the run's services for the first of its nodes to come, and shares them with the rest. */
  join(run: ResearchState["run"], config: CallerConfig): ActiveRun;
  leave(runId: string): void;
}

/** A run that is stopped between steps never says so, and its services are dropped in time. */
const MAX_ACTIVE_RUNS = 200;

export function createActiveRuns(setup: () => Setup): ActiveRuns {
  const running = new Map<string, ActiveRun>();
  return {
    join(run, config) {
      const options = { ...run.options, ...callerOptions(config, setup) };
      const optionsHash = hashOf(options);
      const known = running.get(run.id);
      if (known?.optionsHash === optionsHash) return known;
      const { settings, owner = authenticatedUser(config), ...given } = withChosenModel(setup(), options.model);
      const services = openServices(
        { ...given, owner, settings: withEffort(withRunOptions(settings, options)) },
        run.id,
      );
      const entry = { services, optionsHash, emitted: new Set<string>() };
      running.set(run.id, entry);
      if (running.size > MAX_ACTIVE_RUNS) running.delete(running.keys().next().value ?? "");
      return entry;
    },
    leave: (runId) => void running.delete(runId),
  };
}
