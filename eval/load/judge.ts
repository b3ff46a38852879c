import type { BilledCall } from "./world.js";

/** What became of one run that the server accepted. */
export interface RunRecord {
  harbour: string;
  budget: number;
  /** Undefined when the server no longer knows it. */
  status: string | undefined;
  report: string;
  /** What the run says that it spent. */
  usd: number;
  /** How often a result was written for it, by the database's own count. */
  deliveries: number;
  /** The "end" events in its stream. */
  ends: number;
  calls: BilledCall[];
}

/** For sums of dollars. */
const ROUNDING = 1e-9;

export const VICTIM = "worker-1";

export const billOf = (calls: BilledCall[]): number => calls.reduce((sum, { usd }) => sum + usd, 0);

export const wasMoved = ({ calls }: RunRecord): boolean => new Set(calls.map(({ worker }) => worker)).size > 1;

/** The calls whose prompt was sent again later. */
export function repeated(calls: BilledCall[]): BilledCall[] {
  return calls.filter((call, i) => calls.slice(i + 1).some(({ prompt }) => prompt === call.prompt));
}

/** Only the step that the kill cut off may be paid for again. */
function repeatsFinishedWork({ calls }: RunRecord): boolean {
  const cutOff = calls.findLast(({ worker }) => worker === VICTIM)?.task;
  return repeated(calls).some(({ worker, task }) => worker !== VICTIM || task !== cutOff);
}

/** A run changes hands once at most, and only from the killed worker. */
function hadTwoWorkers({ calls }: RunRecord): boolean {
  const turns = calls.map(({ worker }) => worker).filter((worker, i, all) => worker !== all[i - 1]);
  return turns.length > (turns[0] === VICTIM ? 2 : 1);
}

const FAULTS: Record<string, (run: RunRecord) => boolean> = {
  lost: ({ status }) => status === undefined,
  unfinished: ({ status, ends }) => status !== undefined && (status !== "done" || ends === 0),
  "without a report on its own harbour": ({ status, report, harbour }) =>
    status === "done" && !report.includes(`/${harbour}/`),
  "delivered twice": ({ deliveries, ends }) => deliveries > 1 || ends > 1,
  "worked on by two living workers": hadTwoWorkers,
  "paid again for a finished step": repeatsFinishedWork,
  "billed over its cap": ({ calls, budget }) => billOf(calls) > budget + ROUNDING,
  "billed more than it reported": ({ calls, usd }) => billOf(calls) > usd + ROUNDING,
};

/** Each way to go wrong, with the harbours of the runs that did. */
export function faultsOf(runs: RunRecord[]): [fault: string, harbours: string[]][] {
  return Object.entries(FAULTS).map(([fault, hasIt]) => [fault, runs.filter(hasIt).map(({ harbour }) => harbour)]);
}
