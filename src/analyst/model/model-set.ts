import { hasCode, isAbort, isRecoverable, messageOf } from "../../common/errors.js";
import type { BoundModel } from "../../llm/call-model.js";
import type { Roles } from "../../llm/choose-models.js";

/** The models as one step may use them, and what the step wants to hear about them. */
export interface ModelSet extends Roles<BoundModel> {
  /** Throws once the run has been aborted. */
  assertRunning(): void;
  onUsableReply(): void;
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
    models.onUsableReply();
    return outcome;
  } catch (error) {
    models.assertRunning();
    const isOutOfTime = models.strong.signal.aborted && isAbort(error);
    if (!isOutOfTime && !isRecoverable(error)) throw error;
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
