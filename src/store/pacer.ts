import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import type { Sql } from "./sql.js";

export interface Pace {
  /** A host, or the name of a service. Whoever else calls it books turns under the same key. */
  key: string;
  /** The pause that it is due between requests. */
  intervalMs: number;
  /** This many may go at once, but no more in any stretch of that many pauses. */
  burst?: number;
}

/** Spaces out requests to one host or service, across every process that shares the store. */
export interface Pacer {
  /**
   * Books the next turn at `key` and returns the milliseconds to wait for it.
   * When that would be longer than `maxWaitMs`, nothing is booked and the answer is undefined.
   */
  book(key: string, intervalMs: number, maxWaitMs: number): Promise<number | undefined>;
}

/** A request arrives a little after its turn, and so closer to the next than was booked. */
const WINDOW_MARGIN = 1.02;

/** Books a turn and waits for it. False, with nothing booked, when it is more than `maxWaitMs` away. */
export async function awaitTurn(
  pacer: Pacer,
  pace: Pace,
  { maxWaitMs, signal }: { maxWaitMs: number; signal?: AbortSignal | undefined },
): Promise<boolean> {
  const waitMs = await bookTurn(pacer, pace, maxWaitMs);
  if (waitMs) await sleep(waitMs, undefined, { signal });
  return waitMs !== undefined;
}

/**
 * Services count requests in a window, which a burst followed by the steady pace would overfill.
 * So a burst is that many slots, each of which is used once in a window.
 */
async function bookTurn(
  pacer: Pacer,
  { key, intervalMs, burst = 1 }: Pace,
  maxWaitMs: number,
): Promise<number | undefined> {
  if (burst === 1) return pacer.book(key, intervalMs, maxWaitMs);
  const windowMs = intervalMs * burst * WINDOW_MARGIN;
  // A free slot before one with a queue, and a short queue before a longer one.
  for (let withinMs = 0; ; withinMs = Math.min(maxWaitMs, 2 * withinMs || windowMs)) {
    for (let slot = 0; slot < burst; slot++) {
      const waitMs = await pacer.book(slot === 0 ? key : `${key} ${slot}`, windowMs, withinMs);
      if (waitMs !== undefined) return waitMs;
    }
    if (withinMs >= maxWaitMs) return undefined;
  }
}

export function createPacer({ query }: Sql): Pacer {
  return {
    async book(key, interval, maxWaitMs) {
      const intervalMs = Math.ceil(interval);
      if (intervalMs <= 0) return 0;
      const [row] = await query(
        `INSERT INTO paces VALUES (?, now_ms() + ?) ON CONFLICT (key) DO UPDATE
         SET next_at = CASE WHEN paces.next_at > now_ms() THEN paces.next_at + ? ELSE excluded.next_at END
         WHERE paces.next_at <= now_ms() + ? RETURNING next_at - now_ms() AS until_next`,
        key,
        intervalMs,
        intervalMs,
        Math.ceil(maxWaitMs),
      );
      return row ? Math.max(0, z.object({ until_next: z.number() }).parse(row).until_next - intervalMs) : undefined;
    },
  };
}
