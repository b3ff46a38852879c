import { setMaxListeners } from "node:events";

interface FillSlotsOptions<T> {
  /** Best first. */
  items: T[];
  wanted: number;
  /** Whether the item filled a slot. It ends soon after its signal aborts. */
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

const MAX_CONCURRENCY = 32;
const MIN_STALL_MS = 700;
const MAX_STALLS = 5;
/** Among this many pages some are sure to be slow or dead, so a few spares are started with them. */
const MIN_ITEMS_FOR_SPARES = 8;
const SPARE_SHARE = 0.3;

/**
 * Tries items in order until enough have filled a slot. A failure is made up for from the reserve at once.
 * When nothing ends for a while, the reserve races the stragglers; after several such stalls, they are left behind.
 * An attempt that throws ends the others, and the error is passed on.
 */
export async function fillSlots<T>({
  items,
  wanted,
  attempt,
  isAwaited,
  pauseFor,
}: FillSlotsOptions<T>): Promise<void> {
  const moveOn = new AbortController();
  setMaxListeners(0, moveOn.signal);
  const pending = new Map<T, Attempt>();
  const filled: { rank: number; tookMs: number; wasAwaited: boolean }[] = [];
  const mayBeSlow = items.slice(0, wanted).filter((item) => !isAwaited(item)).length;
  const spares = mayBeSlow >= MIN_ITEMS_FOR_SPARES ? Math.ceil(mayBeSlow * SPARE_SHARE) : 0;
  const errors: unknown[] = [];
  let wake: (() => void) | undefined;
  let next = 0;
  let stalls = 0;

  function start(item: T): void {
    const rank = next++;
    const startedAt = performance.now();
    const done = attempt(item, moveOn.signal)
      .then((filledSlot) => {
        if (filledSlot) filled.push({ rank, tookMs: performance.now() - startedAt, wasAwaited: isAwaited(item) });
      })
      .catch((error: unknown) => void errors.push(error))
      .finally(() => {
        pending.delete(item);
        stalls = 0;
        wake?.();
      });
    pending.set(item, { rank, startedAt, pauseMs: pauseFor(item), isSlow: false, done });
  }

  /** A file is in at once, which says nothing of the network. */
  const raced = (): typeof filled => filled.filter(({ wasAwaited }) => !wasAwaited);

  /** The quicker pages show what this network can do; without them there is nothing to call slow. */
  function stallTimeoutMs(): number {
    const usual = raced().toSorted((a, b) => a.tookMs - b.tookMs)[Math.floor(raced().length / 3)];
    const pauses = [...pending.values()].map(({ pauseMs }) => pauseMs);
    return Math.max(MIN_STALL_MS, 2 * (usual?.tookMs ?? MIN_STALL_MS * 2)) + Math.max(0, ...pauses);
  }

  /** Once the slots are filled: how much longer a better item may take before a spare keeps its slot. */
  function graceMs(): number {
    const lastSlot = filled.toSorted((a, b) => a.rank - b.rank)[wanted - 1]?.rank ?? 0;
    const better = [...pending.values()].filter(({ rank, isSlow }) => rank < lastSlot && !isSlow);
    const dueAt = Math.max(0, ...better.map(({ startedAt, pauseMs }) => startedAt + pauseMs + MIN_STALL_MS));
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

  while (errors.length === 0) {
    const isFull = filled.length >= wanted;
    const mayMoveOn = ![...pending.keys()].some(isAwaited);
    if (mayMoveOn && (isFull ? graceMs() === 0 : raced().length > 0 && stalls >= MAX_STALLS)) break;

    const active = [...pending.values()].filter(({ isSlow }) => !isSlow).length;
    const room = isFull ? 0 : Math.min(wanted + spares - filled.length, MAX_CONCURRENCY) - active;
    for (const item of items.slice(next, next + Math.max(0, room))) start(item);
    if (pending.size === 0) break;

    if (await nothingEndsWithin(isFull && mayMoveOn ? graceMs() : stallTimeoutMs())) {
      stalls++;
      for (const [item, waiting] of pending) waiting.isSlow = !isAwaited(item);
    }
  }

  moveOn.abort();
  await Promise.all([...pending.values()].map(({ done }) => done));
  if (errors.length > 0) throw errors[0];
}
