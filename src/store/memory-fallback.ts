import type { Settings } from "../config/settings.js";
import { StoreFaultError } from "./sql.js";
import { keepInMemory, NoDatabaseError } from "./sqlite.js";
import { forgetStore, openStore } from "./store.js";

type Place = Pick<Settings, "home" | "databaseUrl">;

const HOUR_MS = 3_600_000;
const KEPT_MS = 24 * HOUR_MS;
const COST =
  "Until then sourcebound keeps its data in memory: runs and caches last about a day, notebooks end with this " +
  "process, and another process can neither continue a run nor count what it spent.";

/** The homes that have been tried, or are being. */
const trials = new Map<string, Promise<void>>();
/** Those of them that this process keeps in memory. */
const fallbacks = new Map<string, { warning: string; prunedAt: number }>();

/** What it costs that this store is in memory, if it is. */
export function memoryWarning({ home, databaseUrl }: Place): string | undefined {
  return databaseUrl ? undefined : fallbacks.get(home)?.warning;
}

/** Sees that `openStore` will give a working store where SQLite is not built, or the home cannot be written to. */
export async function fallBackOnMemory({ home, databaseUrl }: Place): Promise<void> {
  if (databaseUrl) return;
  const trial = trials.get(home) ?? tryDisk(home);
  trials.set(home, trial);
  trial.catch(() => trials.delete(home));
  await trial;

  // Nobody can run `sourcebound prune` on it, and a server's memory would only grow.
  const fallback = fallbacks.get(home);
  if (!fallback || Date.now() - fallback.prunedAt < HOUR_MS) return;
  fallback.prunedAt = Date.now();
  const { cache, pruneRuns } = await openStore({ home });
  await cache.prune(Date.now() - KEPT_MS);
  await pruneRuns(Date.now() - KEPT_MS);
}

async function tryDisk(home: string): Promise<void> {
  try {
    // A file that can only be read opens all the same.
    await (await openStore({ home })).cache.set("probe", "", Date.now());
  } catch (error) {
    // A store that is damaged, full or too new holds someone's data, and is still refused.
    const isUnwritable = error instanceof StoreFaultError && error.fault === "unwritable";
    if (!(error instanceof NoDatabaseError || isUnwritable)) throw error;
    await keepInMemory(home);
    forgetStore(home);
    fallbacks.set(home, { warning: `${error.message.replace(/\.?$/, ".")} ${COST}`, prunedAt: Date.now() });
  }
}
