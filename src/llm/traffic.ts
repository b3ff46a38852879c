import { AsyncResource } from "node:async_hooks";
import PQueue from "p-queue";

/** One call's place among those under way. */
export interface Turn {
  /** Whether any other call has been under way beside it. */
  hadCompany(): boolean;
  /**
   * Holds back every new call while `recover` runs. Calls that fail together share one recovery: if another has
   * begun one since this turn did, that is waited for instead.
   */
  hold(recover: () => Promise<void>): Promise<void>;
}

/** How many calls one model is sent at once, and when. */
export interface Traffic {
  /** Waits for a free place. A call that is tried again goes before those not yet tried. */
  enqueue<T>(call: (turn: Turn) => Promise<T>, isRetry: boolean): Promise<T>;
  /** Halves the calls at once, or sets them. They rise again with `speedUp`. */
  slowDown(to?: number): void;
  speedUp(): void;
  /** Halves them for good, since the calls crowd each other out. */
  lowerCeiling(): void;
  restoreCeiling(): void;
}

const SUCCESSES_TO_SPEED_UP = 2;

/**
 * The first call of a burst goes ahead by `headStartMs`. If the connection is down, one call is then lost and
 * charged, and not all of them.
 */
export function createTraffic(maxConcurrency: number, headStartMs: number): Traffic {
  const queue = new PQueue({ concurrency: maxConcurrency });
  const holds = new Set<Promise<unknown>>();
  let ceiling = maxConcurrency;
  let recovery: Promise<void> | undefined;
  let running = 0;
  let started = 0;
  let successes = 0;

  function holdUntil(end: Promise<unknown>): void {
    const hold: Promise<unknown> = end.catch(() => undefined).then(() => holds.delete(hold));
    holds.add(hold);
  }

  async function run<T>(call: (turn: Turn) => Promise<T>, isFirst: boolean): Promise<T> {
    while (holds.size > 0) await Promise.all(holds);
    const before = { recovery, running: running++, started: ++started };
    const outcome = call({
      hadCompany: () => before.running > 0 || started > before.started,
      async hold(recover) {
        if (recovery !== before.recovery) return recovery?.catch(() => undefined);
        recovery = recover();
        holdUntil(recovery);
        return recovery;
      },
    }).finally(() => running--);
    if (isFirst && headStartMs > 0) {
      holdUntil(Promise.race([outcome, new Promise((resolve) => setTimeout(resolve, headStartMs).unref())]));
    }
    return outcome;
  }

  const slowDown = (to = Math.ceil(queue.concurrency / 2)): void => {
    queue.concurrency = to;
  };

  return {
    enqueue(call, isRetry) {
      const isFirst = queue.pending === 0;
      // Bound, so that a trace shows the call under its own step.
      return queue.add(
        AsyncResource.bind(() => run(call, isFirst)),
        { priority: Number(isRetry) },
      );
    },
    slowDown,
    speedUp() {
      if (++successes % SUCCESSES_TO_SPEED_UP === 0) queue.concurrency = Math.min(ceiling, queue.concurrency + 1);
    },
    lowerCeiling() {
      slowDown();
      ceiling = queue.concurrency;
    },
    restoreCeiling() {
      ceiling = maxConcurrency;
    },
  };
}
