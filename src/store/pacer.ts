import { z } from "zod";
import type { Sql } from "./sql.js";

/** Spaces out requests to one host or service, across every process that shares the store. */
export interface Pacer {
  /**
   * Books the next turn at `key` and returns the milliseconds to wait for it.
   * When that would be longer than `maxWaitMs`, nothing is booked and the answer is undefined.
   */
  book(key: string, intervalMs: number, maxWaitMs: number): Promise<number | undefined>;
}

export function createPacer({ query }: Sql): Pacer {
  return {
    async book(key, interval, maxWaitMs) {
      const intervalMs = Math.ceil(interval);
      if (intervalMs <= 0) return 0;
      const now = Date.now();
      const [row] = await query(
        `INSERT INTO paces VALUES (?, ?) ON CONFLICT (key) DO UPDATE
         SET next_at = CASE WHEN paces.next_at > ? THEN paces.next_at + ? ELSE excluded.next_at END
         WHERE paces.next_at <= ? RETURNING next_at`,
        key,
        now + intervalMs,
        now,
        intervalMs,
        Math.ceil(now + maxWaitMs),
      );
      return row ? z.object({ next_at: z.number() }).parse(row).next_at - intervalMs - now : undefined;
    },
  };
}
