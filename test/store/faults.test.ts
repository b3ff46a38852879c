import { closeSync, mkdirSync, openSync, statfsSync, statSync, writeSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { isRecoverable } from "../../src/common/errors.js";
import { openDatabase } from "../../src/store/sqlite.js";
import { explainFault } from "../../src/store/sqlite-faults.js";
import { openStore } from "../../src/store/store.js";
import { freshHome } from "../support/services.js";
import { addRun, documentOf } from "./contract/samples.js";

vi.mock("node:fs", async (original) => {
  const real = await original();
  return { ...real, mkdirSync: vi.fn(real.mkdirSync), statfsSync: vi.fn(real.statfsSync) };
});

const MEGABYTE = "tides ".repeat(170_000);

test("a home that can never be made is refused at once", async () => {
  const home = join(freshHome(), "x", "y");
  vi.mocked(mkdirSync).mockImplementationOnce((path, { recursive }) => {
    if (recursive) throw new Error("Node would try again for ever.");
    throw new Error(`ENOENT: no such file or directory, mkdir '${path}'`);
  });

  await expect(openStore({ home })).rejects.toThrow(/^Cannot open .*store\.db: ENOENT.*Set --home/);
});

test("a disk that is nearly full fails the check, with the file and the way out", async () => {
  const store = await openStore({ home: freshHome() });
  vi.mocked(statfsSync).mockReturnValueOnce({ bavail: 10, blocks: 1e6, bsize: 4096 });

  await expect(store.check()).rejects.toThrow(/store\.db has no room left on its disk\. Free some space/);
  await store.check();
});

test("a write that finds no room is explained, and never passes for a failed page", () => {
  const database = openDatabase(join(freshHome(), "small.db")).exec("PRAGMA max_page_count = 5; CREATE TABLE t (a)");
  let explained;

  try {
    database.prepare("INSERT INTO t VALUES (?)").run(MEGABYTE);
  } catch (error) {
    explained = explainFault(database.name, error);
  }

  expect(explained.message).toMatch(/small\.db has no room left.*prune/);
  expect(isRecoverable(explained)).toBe(false);
});

test("damage that no statement has met is found by a thorough check", async () => {
  const home = freshHome();
  const path = join(home, "store.db");
  const store = await openStore({ home });
  await store.documents.put("run", documentOf(MEGABYTE));
  await store.reclaim();
  const file = openSync(path, "r+");
  writeSync(file, Buffer.alloc(100_000, 0xff), 0, 100_000, 500_000);
  closeSync(file);

  await expect((await openStore({ home: `${home}/` })).check({ thorough: true })).rejects.toThrow(
    /store\.db is damaged/,
  );
});

test.each(["new", "old"])("deleting runs gives the room back, in a file that is %s", async (age) => {
  const home = freshHome();
  const path = join(home, "store.db");
  if (age === "old") openDatabase(path).exec("PRAGMA auto_vacuum = NONE; VACUUM").close();
  const store = await openStore({ home });
  await addRun(store, "run");
  await store.documents.put("run", documentOf(MEGABYTE));
  await store.reclaim();
  const before = statSync(path).size;

  await store.deleteRuns(["run"]);
  if (age === "old") await store.reclaim({ thorough: true });

  expect(before - statSync(path).size).toBeGreaterThan(900_000);
});
