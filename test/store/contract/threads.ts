import { expect, test } from "vitest";
import { z } from "zod";
import { AWKWARD, addKey, addRun, callOf, documentOf, endRun, NO_LIMIT, resultOf } from "./samples.js";

const idsOf = (runs) => runs.map(({ id }) => id);
const file = { name: AWKWARD, bytes: 9, document: documentOf(AWKWARD) };
const addWith = ({ runs }, id, settings, owner = "local") => runs.create({ id, owner, question: "Why?", settings });

export function threadsContract(emptyStore) {
  test("an attachment is its owner's alone, and lasts as long as a run uses it", async () => {
    const store = await emptyStore();
    const { id } = await store.attachments.add("local", file);
    for (const run of ["one", "two"]) await addWith(store, run, { attachments: [id] });

    await expect(addWith(store, "theirs", { attachments: [id] }, "another")).rejects.toThrow("no attachment");
    await expect(store.attachments.read("another", id)).rejects.toThrow("no attachment");
    expect(await store.runs.get("theirs")).toBeUndefined();
    await store.deleteRuns(["one"]);
    await store.attachments.expire(Date.now());
    expect(await store.twin.attachments.read("local", id)).toMatchObject(file);
    expect(idsOf(await store.attachments.ofRun("two"))).toEqual([id]);
    await store.deleteRuns(["two"]);
    expect(await store.attachments.list("local")).toEqual([]);
  });

  test("a thread holds together without its first run, and a new run of that name does not join it", async () => {
    const store = await emptyStore();
    await addRun(store, "a");
    for (const id of ["b", "c"]) await addWith(store, id, { follow: "a" });
    await expect(store.runs.assertNotFollowed(["a", "b"])).rejects.toThrow("The run c follows up on a");

    await store.deleteRuns(["a"]);
    await addRun(store, "a");

    expect([idsOf(await store.runs.thread("c")), idsOf(await store.runs.thread("a"))]).toEqual([["b", "c"], ["a"]]);
  });

  test("runs are found by every word of their question or report, in any case and with no wildcard", async () => {
    const store = await emptyStore();
    const find = async (search, owner = "local") => idsOf(await store.runs.list({ owner, search }));
    await store.runs.create({ id: "a", owner: "local", question: "Les MARÉES à 100%? Приливы 潮汐", settings: {} });
    await addRun(store, "b");
    expect(await find("fundy")).toEqual([]);
    const manuscript = { title: "Tides", body: "Fundy has 16 metres.", language: "en", writtenBy: null, writtenAt: "" };
    await endRun(store, "b", { status: "done", result: { ...resultOf("b"), manuscript } });

    for (const words of ["marees", "приливы  Marées", "潮", "0%"]) expect(await find(words), words).toEqual(["a"]);
    expect(await find("why FUNDY")).toEqual(["b"]);
    for (const words of ["why marées", "w_y", "confidence", "!'\\"]) expect(await find(words), words).toEqual([]);
    expect(await find("fundy", "another")).toEqual([]);
  });

  test("a run takes what it cached with it, but for what only describes a service", async () => {
    const store = await emptyStore();
    await addRun(store, "run");
    for (const kind of ["notes", "robots"]) await store.cache.forRun("run").set(kind, "key", 1);
    await store.cache.forRun("other").set("page", "key", 1);

    await store.deleteRuns(["run"]);

    const left = await Promise.all(["notes", "robots", "page"].map((kind) => store.cache.get(kind, "key", z.number())));
    expect(left.map((entry) => entry?.value)).toEqual([undefined, 1, 1]);
  });

  test("a rotated key is the same owner, whose data goes only when that is asked for", async () => {
    const store = await emptyStore();
    const { id, key: old } = await addKey(store);
    await Promise.all([addRun(store, "hers", id), addRun(store, "other"), store.attachments.add(id, file)]);
    await store.journal.reserve(callOf("hers", 0.25, { owner: id }), NO_LIMIT);
    const link = await store.shares.create("hers");

    const { key } = await store.keys.rotate(id);
    expect([await store.keys.isValid(old), (await store.twin.keys.use(key)).key.id]).toEqual([false, id]);
    expect(await store.shares.runOf(link)).toBe("hers");
    await store.keys.revoke(id);
    expect(await store.keys.rotate(id)).toBeUndefined();

    expect(await store.deleteOwned(id)).toBe(1);
    await store.pastSpending.fold();
    expect([idsOf(await store.runs.list()), await store.attachments.list(id)]).toEqual([["other"], []]);
    expect([(await store.spending.totals(id, 0)).usd, (await store.pastSpending.of(id)).usd]).toEqual([0.25, 0]);
  });
}
