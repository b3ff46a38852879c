import { hasCode, messageOf } from "../../state/errors.js";
import type { Roles } from "./choose-models.js";
import type { Line } from "./client/call.js";

/** The models as one step may use them, and what the step wants to hear about them. */
export interface Team extends Roles<Line> {
  /** Throws once the run has been aborted. */
  assertRunning(): void;
  onUsableReply(): void;
  onCap(cap: "budget" | "time"): void;
}

/**
 * Has a model do one thing. If it cannot, that costs a warning which ends in `consequence`, and gives undefined.
 * Only a refused key, spent credit and an abort stop the run.
 */
export async function attempt<T>(team: Team, consequence: string, work: () => Promise<T>): Promise<T | undefined> {
  try {
    const outcome = await work();
    team.onUsableReply();
    return outcome;
  } catch (error) {
    team.assertRunning();
    if (hasCode(error, "key", "credit")) throw error;
    const cap = hasCode(error, "budget") ? "budget" : team.strong.signal.aborted && "time";
    if (cap) team.onCap(cap);
    team.strong.warn(`${cap ? CAP_REACHED[cap] : messageOf(error).replace(/\.?$/, ".")} ${consequence}`);
    return undefined;
  }
}

const CAP_REACHED = {
  budget: "The budget or token cap left no room for a model call.",
  time: "The time cap left no room for a model call.",
};

export function inBatches<T>(items: T[], most: number): T[][] {
  // Of even size, so that the last is not a stub.
  const size = Math.ceil(items.length / Math.ceil(items.length / most));
  return Array.from({ length: Math.ceil(items.length / size) || 0 }, (_, i) => items.slice(i * size, (i + 1) * size));
}
