import { emptyCheckpoint } from "@langchain/langgraph";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { AWKWARD, addRun, documentOf, HALF_A_PAIR, race } from "./samples.js";

const HOUR_MS = 3_600_000;

export function contentContract(emptyStore) {
  describe("the cache", () => {
    test("gives back the latest value under a kind and key, with its age", async () => {
      const { cache, twin } = await emptyStore();
      await cache.set("page", ["a", 1], "old");
      await cache.set("page", ["a", 1], AWKWARD + HALF_A_PAIR);

      const found = await twin.cache.get("page", ["a", 1], z.string());

      expect(found).toEqual({ value: AWKWARD + HALF_A_PAIR, ageMs: expect.any(Number) });
      expect(await cache.get("search", ["a", 1], z.string())).toBeUndefined();
      expect(await cache.get("page", ["a", 1], z.number())).toBeUndefined();
    });

    test("is pruned by age", async () => {
      const { cache } = await emptyStore();
      await cache.set("page", "a", 1);

      expect([await cache.prune(Date.now() - HOUR_MS), await cache.prune(Date.now())]).toEqual([0, 1]);
      expect(await cache.get("page", "a", z.number())).toBeUndefined();
    });
  });

  describe("the pacer", () => {
    test("gives callers who come at once a turn each, and none past their patience", async () => {
      const store = await emptyStore();

      const waits = await race(store, 8, ({ pacer }) => pacer.book("host", HOUR_MS, 4.5 * HOUR_MS));

      const hours = waits.filter((wait) => wait !== undefined).map((wait) => Math.round(wait / HOUR_MS));
      expect(hours.sort()).toEqual([0, 1, 2, 3, 4]);
      expect(await store.pacer.book("another host", 0.5, 0.5)).toBe(0);
    });
  });

  describe("documents", () => {
    test("come back whole, however long or odd", async () => {
      const { documents, twin } = await emptyStore();
      const document = documentOf(AWKWARD.repeat(50_000) + HALF_A_PAIR);

      expect(await twin.documents.get(await documents.put("run", document))).toEqual(document);
    });

    test("last as long as any run that read them", async () => {
      const store = await emptyStore();
      const [hash] = await race(store, 2, ({ documents }, i) => documents.put(`run-${i}`, documentOf("Shared")));

      await store.deleteRuns(["run-0"]);
      await expect(store.documents.get(hash)).resolves.toMatchObject({ markdown: "Shared" });
      await store.deleteRuns(["run-1"]);
      await expect(store.documents.get(hash)).rejects.toMatchObject({ code: "not-found" });
    });
  });

  describe("checkpoints", () => {
    test("are read by another process, and go with their run", async () => {
      const store = await emptyStore();
      await addRun(store, "run");
      const [saver, other] = await race(store, 2, ({ checkpointer }) => checkpointer());
      const thread = { configurable: { thread_id: "run", checkpoint_ns: "" } };
      const state = { channel_values: { question: AWKWARD + HALF_A_PAIR }, channel_versions: { question: 1 } };
      const metadata = { source: "input", step: -1, parents: {} };

      const saved = await saver.put(thread, { ...emptyCheckpoint(), ...state }, metadata, state.channel_versions);
      await saver.putWrites(saved, [["notes", AWKWARD]], "task");

      expect(await other.getTuple(thread)).toMatchObject({
        checkpoint: state,
        pendingWrites: [["task", "notes", AWKWARD]],
      });
      await store.deleteRuns(["run"]);
      expect(await other.getTuple(thread)).toBeUndefined();
    });
  });
}
