import type { Settings } from "../config/settings.js";
import { StoreFaultError } from "./sql.js";
import { keepInMemory, NoDatabaseError } from "./sqlite.js";
import { openStore } from "./store.js";

type Place = Pick<Settings, "home" | "databaseUrl">;

const HOUR_MS = 3_600_000;
const KEPT_MS = 24 * HOUR_MS;
const COST =
  "Until then sourcebound keeps its data in memory: runs and caches last a day at most, notebooks end with this process, " +
  "and another process can neither continue a run nor count what it spent.";

/** The homes that this process keeps in memory. */
const fallbacks = new Map<string, { warning: string; prunedAt: number }>();

/** What it costs that this store is in memory, if it is. */
export function memoryWarning({ home, databaseUrl }: Place): string | undefined {
  return databaseUrl ? undefined : fallbacks.get(home)?.warning;
}

/**
 * Sees that `openStore` will succeed where SQLite is not built or the home cannot be written to.
 * A store that is damaged, full or too new holds someone's data, and is still refused.
 */
export async function fallBackOnMemory(place: Place): Promise<void> {
  const { home, databaseUrl } = place;
  if (databaseUrl) return;
  const store = await openStore(place).catch(async (error: unknown) => {
    const isUnwritable = error instanceof StoreFaultError && error.fault === "unwritable";
    if (!(error instanceof NoDatabaseError || isUnwritable)) throw error;
    await keepInMemory(home);
    fallbacks.set(home, { warning: `${error.message.replace(/\.?$/, ".")} ${COST}`, prunedAt: Date.now() });
    return openStore(place);
  });

  // Nobody can run `sourcebound prune` on it, and a server's memory would only grow.
  const fallback = fallbacks.get(home);
  if (!fallback || Date.now() - fallback.prunedAt < HOUR_MS) return;
  fallback.prunedAt = Date.now();
  await store.cache.prune(Date.now() - KEPT_MS);
  await store.pruneRuns(Date.now() - KEPT_MS);
}
