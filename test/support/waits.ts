import { onTestFinished, vi } from "vitest";
import { clock } from "../../src/common/retry.js";

/** Until the test ends, every wait before a retry passes at once. `elapsedMs` is how long they would have taken. */
export function skipWaits() {
  const time = { elapsedMs: 0, waits: [] };
  const sleep = vi.spyOn(clock, "sleep").mockImplementation(async (ms, signal) => {
    signal?.throwIfAborted();
    time.waits.push(ms);
    time.elapsedMs += ms;
  });
  onTestFinished(() => sleep.mockRestore());
  return time;
}
