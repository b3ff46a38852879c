import { describe, expect, test } from "vitest";
import { callOf, documentOf, NO_LIMIT } from "./samples.js";

const step = (key, checkpointId, isReplay = false) => ({ key, checkpointId, isReplay });

export function forksContract(emptyStore) {
  /** A run that paid for one call in each of two steps. */
  async function afterTwoSteps() {
    const store = await emptyStore();
    for (const [key, usd] of [
      ["plan", 0.25],
      ["search", 0.5],
    ]) {
      await store.forks.enter("run", step(key, `before ${key}`));
      await store.journal.reserve(callOf("run", usd, { node: key }), NO_LIMIT);
    }
    return store;
  }

  describe("forks", () => {
    test("a step that is resumed, or whose checkpoint was the last to be saved, is the run's own", async () => {
      const { forks } = await afterTwoSteps();

      expect(await forks.enter("run", step("search", "edited", true))).toBe("run");
      expect(await forks.enter("run", step("plan", "before plan"))).toBe("run");
    });

    test("inherit the charges and pages of their past, which their owner pays for once", async () => {
      const { forks, journal, documents, spending, twin, deleteRuns } = await afterTwoSteps();
      const hash = await documents.put("run", documentOf("Tides"));
      await forks.finish("run");
      const spent = await spending.totals("local", 0);

      const [fork, sibling] = await Promise.all(
        [forks, twin.forks].map(({ enter }) => enter("run", step("search", "fork"))),
      );
      await deleteRuns(["run"]);

      expect([fork === "run", sibling]).toEqual([false, fork]);
      expect(await journal.committed(fork)).toEqual({ usd: 0.25, tokens: 150 });
      expect(await spending.totals("local", 0)).toEqual(spent);
      expect((await documents.get(hash)).markdown).toBe("Tides");
    });

    test("are new each time that one checkpoint is replayed", async () => {
      const { forks } = await afterTwoSteps();
      const replay = () => forks.enter("run", step("plan", "before plan", true));

      const first = await replay();
      await forks.finish(first);

      expect(new Set(["run", first, await replay()]).size).toBe(3);
    });
  });
}
