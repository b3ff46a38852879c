import { setMaxListeners } from "node:events";

interface Gathering<T> {
  /** Best first. */
  items: T[];
  wanted: number;
  /** Whether the item filled a place. It never rejects, and ends soon after its signal aborts. */
  attempt(item: T, signal: AbortSignal): Promise<boolean>;
  /** Such an item is waited for however slow it is. */
  isAwaited(item: T): boolean;
  /** Our own pause before the item's request, which must not be taken for slowness. */
  pauseFor(item: T): number;
}

interface Attempt {
  rank: number;
  startedAt: number;
  pauseMs: number;
  isSlow: boolean;
  done: Promise<void>;
}

const MOST_AT_ONCE = 32;
const LEAST_PATIENCE_MS = 700;
const LULLS_BEFORE_MOVING_ON = 5;
/** Among this many pages some are sure to be slow or dead, so a few spares are started with them. */
const MANY = 8;
const SPARE_SHARE = 0.3;

/**
 * Tries items in order until enough have filled a place. A failure is made up for from the reserve at once.
 * In a lull, the reserve races the stragglers; after several lulls, they are left behind.
 */
export async function gather<T>({ items, wanted, attempt, isAwaited, pauseFor }: Gathering<T>): Promise<void> {
  const moveOn = new AbortController();
  setMaxListeners(0, moveOn.signal);
  const pending = new Map<T, Attempt>();
  const filled: { rank: number; tookMs: number }[] = [];
  const mayBeSlow = items.slice(0, wanted).filter((item) => !isAwaited(item)).length;
  const spares = mayBeSlow >= MANY ? Math.ceil(mayBeSlow * SPARE_SHARE) : 0;
  let wake: (() => void) | undefined;
  let next = 0;
  let lulls = 0;

  function start(item: T): void {
    const [rank, startedAt] = [next++, performance.now()];
    const done = attempt(item, moveOn.signal).then((filledPlace) => {
      if (filledPlace) filled.push({ rank, tookMs: performance.now() - startedAt });
      pending.delete(item);
      lulls = 0;
      wake?.();
    });
    pending.set(item, { rank, startedAt, pauseMs: pauseFor(item), isSlow: false, done });
  }

  /** The quicker pages show what this network can do; without them there is nothing to call slow. */
  function patienceMs(): number {
    const usual = filled.toSorted((a, b) => a.tookMs - b.tookMs)[Math.floor(filled.length / 3)];
    const pauses = [...pending.values()].map(({ pauseMs }) => pauseMs);
    return Math.max(LEAST_PATIENCE_MS, 2 * (usual?.tookMs ?? LEAST_PATIENCE_MS * 2)) + Math.max(0, ...pauses);
  }

  /** Once the places are filled: how much longer a better item may take before a spare keeps its place. */
  function graceMs(): number {
    const lastPlace = filled.toSorted((a, b) => a.rank - b.rank)[wanted - 1]?.rank ?? 0;
    const better = [...pending.values()].filter(({ rank, isSlow }) => rank < lastPlace && !isSlow);
    const dueAt = Math.max(0, ...better.map(({ startedAt, pauseMs }) => startedAt + pauseMs + LEAST_PATIENCE_MS));
    return Math.max(0, dueAt - performance.now());
  }

  function nothingEndsWithin(ms: number): Promise<boolean> {
    return new Promise((resolve) => {
      const timer = setTimeout(() => resolve(true), ms);
      wake = () => {
        clearTimeout(timer);
        resolve(false);
      };
    });
  }

  for (;;) {
    const isFull = filled.length >= wanted;
    const mayMoveOn = ![...pending.keys()].some(isAwaited);
    if (mayMoveOn && (isFull ? graceMs() === 0 : filled.length > 0 && lulls >= LULLS_BEFORE_MOVING_ON)) break;

    const lively = [...pending.values()].filter(({ isSlow }) => !isSlow).length;
    const room = isFull ? 0 : Math.min(wanted + spares - filled.length, MOST_AT_ONCE) - lively;
    for (const item of items.slice(next, next + Math.max(0, room))) start(item);
    if (pending.size === 0) break;

    if (await nothingEndsWithin(isFull && mayMoveOn ? graceMs() : patienceMs())) {
      lulls++;
      for (const [item, waiting] of pending) waiting.isSlow = !isAwaited(item);
    }
  }

  moveOn.abort();
  await Promise.all([...pending.values()].map(({ done }) => done));
}
