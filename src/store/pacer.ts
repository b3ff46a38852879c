import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import type { Sql } from "./sql.js";

export interface Pace {
  /** A host, or the name of a service. Whoever else calls it books turns under the same key. */
  key: string;
  /** The pause that it is due between requests. */
  intervalMs: number;
  /** How many requests may go without that pause after a quiet spell. */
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

/** Books a turn and waits for it. False, with nothing booked, when it is more than `maxWaitMs` away. */
export async function awaitTurn(
  pacer: Pacer,
  { key, intervalMs, burst = 1 }: Pace,
  { maxWaitMs, signal }: { maxWaitMs: number; signal?: AbortSignal | undefined },
): Promise<boolean> {
  const headStartMs = intervalMs * (burst - 1);
  const waitMs = await pacer.book(key, intervalMs, maxWaitMs + headStartMs);
  if (waitMs === undefined) return false;
  if (waitMs > headStartMs) await sleep(waitMs - headStartMs, undefined, { signal });
  return true;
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
