import { OutageError } from "../common/errors.js";
import { clock } from "../common/retry.js";
import type { ModelFailure } from "./diagnose.js";

/** Whether one run's model server is worth waiting for. */
export interface Health {
  hasAnswered(): boolean;
  /** A probe shows that the server is up, but not that it can do our work. */
  noteAnswer(kind: "call" | "probe"): void;
  /** A call was charged for and gave nothing. */
  noteLoss(failure: ModelFailure): void;
  /** Waits before the next try, or throws an OutageError when the trouble has lasted too long. */
  wait(failure: ModelFailure, step: { signal: AbortSignal; warn(message: string): void }): Promise<void>;
  /** Makes every further call fail with this error, and throws it. */
  stop(error: Error): never;
  assertUp(): void;
}

const FIRST_WAIT_MS = 500;
const MAX_BACKOFF_MS = 15_000;
const MAX_OUTAGE_MS = 60_000;
/** A server that has never answered, and where nothing listens, is more likely a wrong address than an outage. */
const MAX_UNREACHED_MS = 1000;
const MAX_WAITS = 30;
const MAX_LOSSES_IN_A_ROW = 5;
const WORTH_TELLING_MS = 20_000;

export function createHealth(maxOutageMs = MAX_OUTAGE_MS): Health {
  let hasAnswered = false;
  let waits = 0;
  let waitedMs = 0;
  let losses = 0;
  let fatal: Error | undefined;

  function stop(error: Error): never {
    fatal ??= error;
    throw fatal;
  }

  return {
    hasAnswered: () => hasAnswered,
    noteAnswer(kind) {
      hasAnswered = true;
      waits = 0;
      waitedMs = 0;
      if (kind === "call") losses = 0;
    },
    noteLoss(failure) {
      if (++losses > MAX_LOSSES_IN_A_ROW) stop(outageOf(failure, "That keeps happening, and each call may be billed."));
    },
    async wait(failure, { signal, warn }) {
      const { retryAfterMs, trouble } = failure.diagnosis;
      if (trouble === "unreachable" && !hasAnswered && waitedMs >= MAX_UNREACHED_MS) stop(outageOf(failure));
      if (waitedMs >= maxOutageMs || waits >= MAX_WAITS) stop(outageOf(failure, "That has not passed; wait a while."));
      const backoffMs = Math.min(FIRST_WAIT_MS * 2 ** waits, MAX_BACKOFF_MS) * (0.8 + 0.4 * Math.random());
      const waitMs = retryAfterMs ?? backoffMs;
      if (waitMs > 2 * maxOutageMs) stop(outageOf(failure, `It asks for a wait of ${Math.ceil(waitMs / 1000)} s.`));

      waits++;
      waitedMs += waitMs;
      if (waitedMs >= WORTH_TELLING_MS) warn(`${failure.message} The run had to wait for it.`);
      await clock.sleep(waitMs, signal);
    },
    stop,
    assertUp() {
      if (fatal) throw fatal;
    },
  };
}

export function outageOf(failure: ModelFailure, remark = ""): OutageError {
  return new OutageError(`${failure.message} ${remark}`.trim(), { cause: failure });
}
