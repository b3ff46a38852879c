import { describe, expect, test } from "vitest";
import { AWKWARD, addKey, addRun, callOf, HALF_A_PAIR, NO_LIMIT, race } from "./samples.js";

export function moneyContract(emptyStore) {
  describe("the journal", () => {
    test("charges a call at its worst case until it is settled, and then has its reply", async () => {
      const { journal, twin } = await emptyStore();
      const id = await journal.reserve(callOf("run", 0.5), NO_LIMIT);

      expect(await twin.journal.committed("run")).toEqual({ usd: 0.5, tokens: 150 });
      expect(await twin.journal.recorded("run", "call")).toBeUndefined();

      await journal.settle(id, { usd: 1.23456789e-7, inputTokens: 10, outputTokens: 5 }, AWKWARD + HALF_A_PAIR);
      expect(await twin.journal.committed("run")).toEqual({ usd: 1.23456789e-7, tokens: 15 });
      expect(await twin.journal.recorded("run", "call")).toEqual({ reply: AWKWARD + HALF_A_PAIR });
    });

    test.each([
      { usd: 1, tokens: Infinity },
      { usd: Infinity, tokens: 600 },
    ])("holds callers who come at once to $usd dollars and $tokens tokens", async (limit) => {
      const store = await emptyStore();

      const ids = await race(store, 40, ({ journal }) => journal.reserve(callOf("run", 0.25), limit));

      expect(ids.filter(Boolean)).toHaveLength(4);
      await store.journal.release(ids.find(Boolean));
      expect(await store.journal.committed("run")).toEqual({ usd: 0.75, tokens: 450 });
    });

    test("adds up usage by node, and an unknown price is not taken for nothing", async () => {
      const { journal } = await emptyStore();
      await journal.reserve(callOf("run", null), NO_LIMIT);
      await journal.reserve(callOf("run", 0.25, { node: "search", kind: "search" }), NO_LIMIT);

      expect(await journal.usage("run")).toMatchObject({
        ...{ usd: null, inputTokens: 200, outputTokens: 100, modelCalls: 1, searches: 1 },
        byNode: { plan: { usd: null }, search: { usd: 0.25 } },
      });
    });
  });

  describe("a key's monthly limit", () => {
    test("admits only the runs whose caps fit, when they come at once", async () => {
      const store = await emptyStore();
      const { id: owner } = await addKey(store, { monthlyBudget: 0.3, monthlyTokens: 1e12 });

      const outcomes = await race(store, 12, async (side, i) => {
        await addRun(side, `run-${i}`, owner);
        return side.jobs.open({ id: `run-${i}`, owner }, { usd: 0.1, tokens: 1e9 }).catch(({ code }) => code);
      });

      expect(outcomes.filter(Boolean)).toEqual(Array(9).fill("budget"));
      expect(await store.spending.reserved(owner)).toEqual({ usd: expect.closeTo(0.3), tokens: 3e9 });
      expect(await store.spending.left(owner)).toEqual({ usd: 0, tokens: 997e9 });
    });

    test("holds across the calls of different runs, and deleting them gives nothing back", async () => {
      const store = await emptyStore();
      const { id: owner } = await addKey(store, { monthlyBudget: 1 });

      await race(store, 12, ({ journal }, i) => journal.reserve(callOf(`run-${i}`, 0.25, { owner }), NO_LIMIT));
      await store.deleteRuns(Array.from({ length: 12 }, (_, i) => `run-${i}`));

      const month = { usd: 1, inputTokens: 400, outputTokens: 200, modelCalls: 4, searches: 0, unpricedCalls: 0 };
      expect(await store.spending.byKey()).toMatchObject([{ id: owner, month }]);
      expect(await store.spending.totals("another", 0)).toMatchObject({ usd: 0, modelCalls: 0 });
    });
  });
}
