import { untilAborted } from "../common/signals.js";
import { ModelFailure } from "./diagnose.js";
import type { Attempt, ModelProfile } from "./model.js";

/** Signs of life that are no part of a call's own reply keep it waiting for at most this many time limits. */
const MAX_WAITS = 20;
const MAX_TIMER_MS = 2 ** 31 - 1;

/** For each server, the calls whose replies have not begun. */
const waitingAt = new Map<string, Set<() => void>>();

/**
 * Runs one attempt, and gives it up when the server falls silent. A long reply is no silence, and neither is a wait
 * in the queue of a server that is answering another of our calls.
 */
export async function untilSilent<T>(
  { name, place, timeoutMs }: ModelProfile,
  signal: AbortSignal,
  work: (attempt: Attempt) => Promise<T>,
): Promise<T> {
  signal.throwIfAborted();
  const own = new AbortController();
  const message = `${name} gave no reply within ${timeoutMs / 1000} s. If it is only slow, raise --model-timeout.`;
  const giveUp = (): void => own.abort(new ModelFailure("unavailable", message, { free: false, trouble: "silent" }));
  const timer = setTimeout(giveUp, Math.min(timeoutMs, MAX_TIMER_MS));

  let progressAt = performance.now();
  function onKeepAlive(): void {
    if (performance.now() - progressAt < MAX_WAITS * timeoutMs) timer.refresh();
  }
  const waiting = waitingAt.get(place) ?? new Set();
  waitingAt.set(place, waiting.add(onKeepAlive));
  function onProgress(): void {
    progressAt = performance.now();
    timer.refresh();
    waiting.delete(onKeepAlive);
    for (const keepWaiting of waiting) keepWaiting();
  }

  try {
    const outcome = await untilAborted(
      untilAborted(work({ signal: own.signal, onProgress, onKeepAlive }), own.signal),
      signal,
    );
    onProgress();
    return outcome;
  } catch (error) {
    own.abort(error);
    throw error;
  } finally {
    clearTimeout(timer);
    waiting.delete(onKeepAlive);
  }
}
