interface Gathering<T> {
  /** Best first. */
  items: T[];
  wanted: number;
  /** Whether the item filled a place. It never rejects, and ends soon after its signal aborts. */
  attempt(item: T, signal: AbortSignal): Promise<boolean>;
  /** Such an item is waited for however slow it is. */
  isAwaited(item: T): boolean;
  /** Our own pause between requests to a host, which must not be taken for slowness. */
  pacingMs: number;
}

const MOST_AT_ONCE = 24;
const LEAST_PATIENCE_MS = 700;
const LULLS_BEFORE_MOVING_ON = 5;

/**
 * Tries items in order until enough have filled a place. A failure is made up for from the reserve at once.
 * In a lull, the reserve races the stragglers; after several lulls, they are left behind.
 */
export async function gather<T>({ items, wanted, attempt, isAwaited, pacingMs }: Gathering<T>): Promise<void> {
  const moveOn = new AbortController();
  const pending = new Map<T, Promise<void>>();
  const slow = new Set<T>();
  const durations: number[] = [];
  let wake: (() => void) | undefined;
  let next = 0;
  let filled = 0;
  let lulls = 0;

  function start(item: T): void {
    const startedAt = performance.now();
    const done = attempt(item, moveOn.signal).then((filledPlace) => {
      if (filledPlace) durations.push(performance.now() - startedAt);
      filled += Number(filledPlace);
      pending.delete(item);
      slow.delete(item);
      lulls = 0;
      wake?.();
    });
    pending.set(item, done);
  }

  for (;;) {
    const awaited = [...pending.keys()].filter(isAwaited).length;
    if (awaited === 0 && (filled >= wanted || (filled > 0 && lulls >= LULLS_BEFORE_MOVING_ON))) break;
    const room = Math.min(wanted - filled, MOST_AT_ONCE) - (pending.size - slow.size);
    for (const item of items.slice(next, next + Math.max(0, room))) {
      start(item);
      next++;
    }
    if (pending.size === 0) break;

    // The quicker pages show what this network can do; without them there is nothing to call slow.
    const usual = durations.toSorted((a, b) => a - b)[Math.floor(durations.length / 3)] ?? LEAST_PATIENCE_MS * 2;
    const isLull = await new Promise<boolean>((resolve) => {
      const timer = setTimeout(() => resolve(true), Math.max(LEAST_PATIENCE_MS, 2 * usual) + pacingMs);
      wake = () => {
        clearTimeout(timer);
        resolve(false);
      };
    });
    if (isLull) {
      lulls++;
      for (const item of pending.keys()) if (!isAwaited(item)) slow.add(item);
    }
  }

  moveOn.abort();
  await Promise.all(pending.values());
}
