import { setTimeout } from "node:timers/promises";
import { SourceboundError } from "./errors.js";

interface RetryOptions {
  attempts?: number;
  /** A service that asks for a longer wait is given up on. */
  maxWaitMs?: number;
  signal?: AbortSignal;
}

const FIRST_WAIT_MS = 400;

/** Every wait before a retry passes here, so that a test can skip it. */
export const clock = {
  sleep: (ms: number, signal?: AbortSignal): Promise<void> => setTimeout(ms, undefined, { signal }),
};

/** Repeats `attempt` after a retryable error, waiting as long as the service asked or backing off with jitter. */
export async function withRetries<T>(
  attempt: () => Promise<T>,
  { attempts = 3, maxWaitMs = 30_000, signal }: RetryOptions = {},
): Promise<T> {
  for (let tried = 1; ; tried++) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof SourceboundError && error.retryable) || tried >= attempts) throw error;
      const waitMs = error.retryAfterMs ?? FIRST_WAIT_MS * 2 ** (tried - 1) * (0.5 + Math.random());
      if (waitMs > maxWaitMs) throw error;
      await clock.sleep(waitMs, signal);
    }
  }
}

/** Milliseconds asked for by a Retry-After header, which holds seconds or a date. */
export function parseRetryAfter(header: string | null | undefined): number | undefined {
  if (!header) return undefined;
  const waitMs = Number.isNaN(Number(header)) ? Date.parse(header) - Date.now() : Number(header) * 1000;
  return Number.isNaN(waitMs) ? undefined : Math.max(0, waitMs);
}
