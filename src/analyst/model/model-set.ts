import { hasCode, isAbort, isRecoverable, messageOf } from "../../common/errors.js";
import type { BoundModel } from "../../llm/call-model.js";
import type { Roles } from "../../llm/choose-models.js";

/** The models as one step may use them, and what the step wants to hear about them. */
export interface ModelSet extends Roles<BoundModel> {
  /** Throws once the run has been aborted. */
  assertRunning(): void;
  /** Whether the model did a task, or rules must stand in. */
  onOutcome(isDone: boolean): void;
  onCap(cap: "budget" | "time"): void;
}

/**
 * Has a model do one thing. If it cannot, that costs a warning which ends in `consequence`, and gives undefined.
 */
export async function tryModel<T>(
  models: ModelSet,
  consequence: string,
  work: () => Promise<T>,
): Promise<T | undefined> {
  try {
    const outcome = await work();
    models.onOutcome(true);
    return outcome;
  } catch (error) {
    models.assertRunning();
    const isOutOfTime = models.strong.signal.aborted && isAbort(error);
    if (!isOutOfTime && !isRecoverable(error)) throw error;
    models.onOutcome(false);
    const cap = hasCode(error, "budget") ? "budget" : models.strong.signal.aborted && "time";
    if (cap) models.onCap(cap);
    models.strong.warn(`${cap ? CAP_REACHED[cap] : messageOf(error).replace(/\.?$/, ".")} ${consequence}`);
    return undefined;
  }
}

const CAP_REACHED = {
  budget: "The budget or token cap left no room for a model call.",
  time: "The time cap left no room for a model call.",
};

/** What the reply, the instructions and the brief take of a small window. */
const RESERVED = { share: 0.3, tokens: 1000 };
const MIN_ROOM = 400;

/** About how many tokens of material fit in one prompt, for splitting work ahead of the calls. */
export function materialRoom({ connection }: BoundModel): number {
  return Math.max(MIN_ROOM, connection.capabilities.window * (1 - RESERVED.share) - RESERVED.tokens);
}
