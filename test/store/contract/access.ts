import { setTimeout as sleep } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { addKey, addRun, race } from "./samples.js";

export function accessContract(emptyStore) {
  describe("a key", () => {
    test("is listed without its secret, and works until it is revoked", async () => {
      const store = await emptyStore();
      expect(await store.keys.exist()).toBe(false);
      const { key: secret, ...key } = await addKey(store, { monthlyBudget: 2.5, monthlyTokens: 1e12, expiresIn: "9d" });

      expect(await store.twin.keys.list()).toEqual([{ ...key, monthlyBudget: 2.5, monthlyTokens: 1e12 }]);
      expect(await store.twin.keys.use(secret)).toEqual({ key: { ...key, lastUsedAt: expect.any(String) }, waitMs: 0 });
      expect(await store.keys.revoke(key.id)).toMatchObject({ status: "revoked" });
      expect([await store.twin.keys.use(secret), await store.keys.exist()]).toEqual([undefined, true]);
    });

    test("stops working when it expires", async () => {
      const store = await emptyStore();
      const { id, key } = await addKey(store, { expiresIn: "1ms" });
      await sleep(5);

      expect(await store.keys.use(key)).toBeUndefined();
      expect(await store.keys.get(id)).toMatchObject({ status: "expired" });
    });

    test("has one rate, whichever process is asked", async () => {
      const store = await emptyStore();
      const { key } = await addKey(store, { rate: 5 });

      const uses = await race(store, 12, ({ keys }) => keys.use(key));

      expect(uses.filter(({ waitMs }) => waitMs === 0)).toHaveLength(5);
      expect(Math.max(...uses.map(({ waitMs }) => waitMs))).toBeLessThanOrEqual(60_000);
    });
  });

  test("a share link ends when it is replaced or revoked, or its owner's key is", async () => {
    const store = await emptyStore();
    const { shares, keys } = store;
    const { id: owner } = await addKey(store);
    await addRun(store, "run", owner);

    const [first, second] = [await shares.create("run"), await shares.create("run")];
    expect([await shares.runOf(first), await shares.runOf(second)]).toEqual([undefined, "run"]);
    await shares.revoke("run");
    expect(await shares.runOf(second)).toBeUndefined();

    const third = await shares.create("run");
    await keys.revoke(owner);
    expect(await shares.runOf(third)).toBeUndefined();
  });

  test("an id on the LangGraph server belongs to the first who claims it", async () => {
    const store = await emptyStore();

    const claims = await race(store, 6, ({ owners }, i) => owners.claim("thread", `key-${i}`));

    expect(claims.filter(Boolean)).toHaveLength(1);
    expect(await store.owners.claim("THREAD", `key-${claims.indexOf(true)}`)).toBe(true);
  });
}
