import { setMaxListeners } from "node:events";
import { SourceboundError } from "./errors.js";

/** Settles as `work` does, or with the signal's reason as soon as it aborts. */
export function untilAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  // A whole round of pages listens to one signal.
  setMaxListeners(0, signal);
  return new Promise((resolve, reject) => {
    const stop = (): void => reject(signal.reason);
    if (signal.aborted) stop();
    signal.addEventListener("abort", stop, { once: true });
    work.then(resolve, reject).finally(() => signal.removeEventListener("abort", stop));
  });
}

export interface TimeLimit {
  timeoutMs: number;
  /** How much of that time earlier steps have used. */
  spentMs?: number;
  signal?: AbortSignal;
}

/** Runs `work` with a signal of its own, which aborts when the caller's does or the time is up. */
export async function withTimeout<T>(
  { timeoutMs, spentMs = 0, signal }: TimeLimit,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  signal?.throwIfAborted();
  const own = new AbortController();
  const giveUp = (): void =>
    own.abort(new SourceboundError("unavailable", `Timed out after ${Number((timeoutMs / 1000).toFixed(1))} s.`));
  const timer = setTimeout(giveUp, Math.min(Math.max(timeoutMs - spentMs, 0), 2 ** 31 - 1));
  try {
    return await untilAborted(untilAborted(work(own.signal), own.signal), signal);
  } catch (error) {
    own.abort(error);
    throw error;
  } finally {
    clearTimeout(timer);
  }
}

type SingleFlight<T> = (
  key: string,
  signal: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T>,
) => Promise<T>;

/** Lets callers who want the same thing at once wait for one piece of work, which stops when the last one leaves. */
export function createSingleFlight<T>(): SingleFlight<T> {
  const running = new Map<string, { outcome: Promise<T>; stop: AbortController; callers: number }>();
  return async (key, signal, work) => {
    signal?.throwIfAborted();
    const stop = new AbortController();
    const job = running.get(key) ?? { outcome: work(stop.signal), stop, callers: 0 };
    running.set(key, job);
    job.callers++;
    try {
      return await untilAborted(job.outcome, signal);
    } finally {
      if (--job.callers === 0) {
        running.delete(key);
        if (signal?.aborted) job.stop.abort(signal.reason);
      }
    }
  };
}
