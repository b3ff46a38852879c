import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { whileWaiting } from "../../src/common/while-waiting.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const after = (ms, value) => new Promise((resolve) => setTimeout(() => resolve(value), ms));

test("a quick reply leaves the work undone", async () => {
  const work = vi.fn();
  const reply = whileWaiting(after(100, "reply"), work);

  await vi.runAllTimersAsync();

  expect(await reply).toBe("reply");
  expect(work).not.toHaveBeenCalled();
});

test("the work is done during a slow reply", async () => {
  const work = vi.fn();
  const reply = whileWaiting(after(5000, "reply"), work);

  await vi.advanceTimersByTimeAsync(1000);
  expect(work).toHaveBeenCalledOnce();

  await vi.runAllTimersAsync();
  expect(await reply).toBe("reply");
});

test.each([100, 5000])("a failure after %i ms is passed on", async (ms) => {
  const failing = after(ms).then(() => Promise.reject(new Error("down")));
  const outcome = expect(whileWaiting(failing, async () => {})).rejects.toThrow("down");

  await vi.runAllTimersAsync();

  await outcome;
});
