import { describe, expect, test } from "vitest";
import { AWKWARD, addRun, endRun, race, resultOf, reviewOf } from "./samples.js";

const warning = (message) => ({ type: "warning", message });

export function jobsContract(emptyStore) {
  async function storeWithJob() {
    const store = await emptyStore();
    await addRun(store, "run");
    await store.jobs.open({ id: "run", owner: "local" }, { usd: 1, tokens: 1000 });
    return store;
  }

  describe("a job", () => {
    test("is unfinished until it is closed, and can be opened again", async () => {
      const { jobs, events } = await storeWithJob();
      expect(await jobs.unfinished()).toEqual(["run"]);

      await jobs.close("run", AWKWARD);
      expect(await jobs.unfinished()).toEqual([]);
      expect(await events.standing("run")).toEqual({ status: "stopped", review: null, error: AWKWARD });

      await jobs.open({ id: "run", owner: "local" }, { usd: 1, tokens: 1000 });
      expect(await jobs.get("run")).toMatchObject({ isOpen: true, answered: null, error: null });
    });

    test("counts the workers in a row that never left it", async () => {
      const { jobs } = await storeWithJob();

      expect([await jobs.enter("run"), await jobs.enter("run")]).toEqual([1, 2]);
      await jobs.leave("run");
      expect(await jobs.enter("run")).toBe(1);
    });

    test("takes one answer, and only to the review at which it is paused", async () => {
      const store = await storeWithJob();
      await endRun(store, "run", { status: "paused", review: reviewOf("plan") });
      const answered = { answer: { direction: "Go on" }, answerTo: (await store.runs.get("run")).review };

      expect(await store.jobs.unfinished()).toEqual([]);
      expect(await store.jobs.answer("run", { answer: {}, answerTo: reviewOf("sources") })).toBe(false);
      expect((await race(store, 4, ({ jobs }) => jobs.answer("run", answered))).filter(Boolean)).toHaveLength(1);
      expect(await store.jobs.get("run")).toMatchObject({ answered });
      expect(await store.jobs.unfinished()).toEqual(["run"]);
    });

    test("is cancelled once, and its worker can no longer deliver", async () => {
      const store = await storeWithJob();
      const lease = await store.leases.take("run");
      lease.stopRenewing();

      const cancelled = await race(store, 4, ({ jobs }) => jobs.cancel("run", resultOf("run", "")));

      expect(cancelled.filter(Boolean)).toHaveLength(1);
      expect(await store.runs.end("run", lease.holder, { status: "done", result: resultOf("run") })).toBe(false);
      expect(await store.runs.get("run")).toMatchObject({ status: "cancelled", result: { report: "" } });
    });
  });

  describe("events", () => {
    test("from many writers are numbered without a gap, and a repeat is dropped", async () => {
      const store = await storeWithJob();

      await race(store, 30, ({ events }, i) => events.addProgress("run", warning(`${AWKWARD} ${i % 15}`)));

      const events = await store.events.after("run", 0);
      expect(events.map(({ id }) => id)).toEqual(Array.from({ length: 15 }, (_, i) => i + 1));
      expect(events.map(({ data }) => JSON.parse(data))).toContainEqual(warning(`${AWKWARD} 7`));
      expect(await store.events.after("run", 13)).toEqual(events.slice(13));
    });

    test("have one end, however many announce it, and nothing after it", async () => {
      const store = await storeWithJob();
      await store.events.announce("run");
      await endRun(store, "run", { status: "done", result: resultOf("run") });

      await race(store, 6, ({ events }) => events.announce("run"));
      await store.events.addProgress("run", warning("Late"));

      expect((await store.events.after("run", 0)).map(({ type }) => type)).toEqual(["status", "end"]);
      expect(await store.events.endOf("run")).toBe(2);
    });

    test("show a run as running while it is held, and queued when it was let go of", async () => {
      const { leases, runs, events } = await storeWithJob();
      const lease = await leases.take("run");
      lease.stopRenewing();

      expect((await events.standing("run")).status).toBe("running");
      await runs.end("run", lease.holder, { status: "stopped", error: "Interrupted." });
      expect((await events.standing("run")).status).toBe("queued");
    });
  });

  test("a deleted run leaves no job, event or link", async () => {
    const store = await storeWithJob();
    await store.events.announce("run");
    await store.shares.create("run");

    await store.twin.deleteRuns(["run"]);
    await store.events.addProgress("run", warning("Late"));

    expect([await store.runs.get("run"), await store.jobs.get("run")]).toEqual([undefined, undefined]);
    expect([await store.events.after("run", 0), await store.shares.isShared("run")]).toEqual([[], false]);
  });
}
