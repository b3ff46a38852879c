import type { Settings } from "../config/settings.js";
import type { Store } from "../store/store.js";
import { logFailure } from "./errors.js";

const HOUR_MS = 3_600_000;
const DAY_MS = 24 * HOUR_MS;
const CACHE_MS = 30 * DAY_MS;

/** Deletes what nobody can ask for any more. Runs and notebooks stay until someone deletes them. */
export async function expireLeftovers(store: Store, { cacheTime }: Settings, signal?: AbortSignal): Promise<void> {
  const staleBefore = Math.floor(Date.now() - cacheTime * 1000);
  await store.pruneStandalone(staleBefore, signal);
  await store.attachments.expire(Date.now() - DAY_MS);
  await store.cache.prune(Math.min(staleBefore, Date.now() - CACHE_MS));
  await store.pastSpending.fold();
  await store.reclaim();
}

/** Does that now and every hour, until `signal` aborts. `idle` resolves once the round under way is over. */
export function startHousekeeping(store: Store, settings: Settings, signal: AbortSignal): { idle(): Promise<void> } {
  let round = Promise.resolve();
  function sweep(): void {
    round = round.then(() => expireLeftovers(store, settings, signal)).catch((error) => logFailure(error, "expiry"));
  }
  sweep();
  const timer = setInterval(sweep, HOUR_MS).unref();
  signal.addEventListener("abort", () => clearInterval(timer));
  return { idle: () => round };
}
