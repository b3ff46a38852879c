import { describe, expect, test } from "vitest";
import { AWKWARD, addRun, endRun, HALF_A_PAIR, race, resultOf, reviewOf } from "./samples.js";

export function runsContract(emptyStore) {
  describe("runs", () => {
    test("keep their question and settings as given", async () => {
      const { runs, twin } = await emptyStore();
      await runs.create({ id: "run", owner: "ann", question: AWKWARD, settings: { depth: 1 }, passedIn: ["model"] });
      await runs.setSettings("run", { language: AWKWARD });

      expect(await twin.runs.get("run")).toEqual({
        ...{ id: "run", owner: "ann", question: AWKWARD, settings: { language: AWKWARD }, status: "queued" },
        ...{ result: null, review: null, error: null, createdAt: expect.any(Number), updatedAt: expect.any(Number) },
        passedIn: ["model"],
      });
      expect(await runs.get("run\0")).toBeUndefined();
    });

    test("take a question that was cut in the middle of a character", async () => {
      const { runs } = await emptyStore();
      await runs.create({ id: "run", owner: "ann", question: HALF_A_PAIR, settings: {} });

      expect((await runs.get("run")).question).toMatch(/^cut .+ here$/);
    });

    test("give an id to one caller only", async () => {
      const store = await emptyStore();

      expect((await race(store, 6, (side) => addRun(side, "run"))).filter(Boolean)).toHaveLength(1);
    });

    test("are listed newest first, by owner, a page at a time", async () => {
      const store = await emptyStore();
      for (const id of ["d", "c", "b", "a"]) await addRun(store, id, id === "c" ? "bob" : "ann");
      const ids = async (filter?) => (await store.runs.list(filter)).map(({ id }) => id);

      expect(await ids()).toEqual(["a", "b", "c", "d"]);
      expect(await ids({ owner: "ann", limit: 2, offset: 1 })).toEqual(["b", "d"]);
    });

    test.each([
      { status: "done", result: resultOf("run", AWKWARD) },
      { status: "paused", review: reviewOf("plan") },
      { status: "stopped", error: AWKWARD },
    ])("record that they ended $status", async (ending) => {
      const store = await emptyStore();
      await addRun(store, "run");

      await endRun(store, "run", ending);

      expect(await store.twin.runs.get("run")).toMatchObject(ending);
      expect(await store.leases.isHeld("run")).toBe(false);
    });

    test("are pruned by age, unless someone is working on them", async () => {
      const store = await emptyStore();
      for (const id of ["idle", "busy"]) await addRun(store, id);
      (await store.leases.take("busy")).stopRenewing();

      expect([await store.pruneRuns(Date.now() - 3_600_000), await store.pruneRuns(Date.now())]).toEqual([0, 1]);
      expect(await store.runs.list()).toMatchObject([{ id: "busy", status: "running" }]);
    });
  });

  describe("a lease", () => {
    test("goes to one of those who ask at once, and only its holder can end the run", async () => {
      const store = await emptyStore();
      await addRun(store, "run");
      const done = { status: "done", result: resultOf("run") };

      const [lease, ...others] = (await race(store, 8, ({ leases }) => leases.take("run"))).filter(Boolean);
      lease.stopRenewing();

      expect(others).toEqual([]);
      expect(await store.twin.leases.isHeld("run")).toBe(true);
      expect(await store.runs.end("run", "someone else", done)).toBe(false);
      expect(await store.runs.end("run", lease.holder, done)).toBe(true);
    });

    test("can be had on a stopped run, but not on a finished or unknown one", async () => {
      const store = await emptyStore();
      await addRun(store, "run");

      await endRun(store, "run", { status: "stopped", error: "Interrupted." });
      await endRun(store, "run", { status: "done", result: resultOf("run") });

      expect([await store.leases.take("run"), await store.leases.take("unknown")]).toEqual([undefined, undefined]);
    });
  });
}
