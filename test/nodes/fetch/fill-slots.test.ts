import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { fillSlots } from "../../../src/nodes/fetch/fill-slots.js";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

const NEVER = 1e9;

/** Gathers pages that each take so many milliseconds on a pretend clock. */
async function gatherTimed(delays, wanted, isAwaited = (_rank) => false) {
  const [started, arrived] = [[], []];
  const attempt = (rank, signal) =>
    new Promise((resolve) => {
      started.push(rank);
      const timer = setTimeout(() => resolve(arrived.push(rank) > 0), delays[rank]);
      signal.addEventListener("abort", () => resolve(clearTimeout(timer) ?? false));
    });
  const began = Date.now();
  const done = fillSlots({ items: [...delays.keys()], wanted, attempt, isAwaited, pauseFor: () => 0 }).then(() =>
    Date.now(),
  );
  await vi.runAllTimersAsync();
  return { started, arrived, tookMs: (await done) - began };
}

const pages = (exceptions = {}) => Array.from({ length: 30 }, (_, rank) => exceptions[rank] ?? 200);

test("a few pages are asked for with no spares", async () => {
  expect(await gatherTimed(pages(), 4)).toMatchObject({ started: [0, 1, 2, 3], tookMs: 200 });
});

test("among many pages, spares take the place of dead ones without a second wait", async () => {
  const { started, arrived, tookMs } = await gatherTimed(pages({ 1: NEVER, 5: NEVER }), 10);

  expect(started).toHaveLength(13);
  expect(arrived).toHaveLength(11);
  expect(tookMs).toBe(700);
});

test("a better page that is only a little slower does not lose to a spare", async () => {
  const { arrived, tookMs } = await gatherTimed(pages({ 0: 600 }), 10);

  expect(arrived).toContain(0);
  expect(tookMs).toBe(600);
});

test("when spares do not suffice, the reserve races the stragglers", async () => {
  const { arrived, tookMs } = await gatherTimed(pages({ 0: NEVER, 1: NEVER }), 4);

  expect(arrived).toEqual([2, 3, 4, 5]);
  expect(tookMs).toBe(200 + 700 + 200);
});

test("a page that the user named is waited for", async () => {
  const { arrived } = await gatherTimed(pages({ 0: 15_000 }), 10, (rank) => rank === 0);

  expect(arrived).toContain(0);
});
