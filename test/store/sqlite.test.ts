import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { openDatabase } from "../../src/store/sqlite.js";
import { openStore } from "../../src/store/store.js";
import { freshHome } from "../support/services.js";

test("a store from a newer release is refused, not altered", async () => {
  const home = freshHome();
  openDatabase(join(home, "store.db"))
    .exec("CREATE TABLE store_format (version INTEGER); INSERT INTO store_format VALUES (99)")
    .close();

  await expect(openStore({ home })).rejects.toThrow(/format 99.*Upgrade/);
});

test("a file that is no database is named, with the way out", async () => {
  const home = freshHome();
  writeFileSync(join(home, "store.db"), "These are not the bytes of a database, by any stretch.");

  await expect(openStore({ home })).rejects.toThrow(/Cannot open .*store\.db.*Move it aside/);
});

test("a statement is prepared once, so that none is left for the garbage collector to trip over", () => {
  const database = openDatabase(join(freshHome(), "once.db"));

  expect(database.prepare("SELECT 1")).toBe(database.prepare("SELECT 1"));
  expect(database.prepare("PRAGMA journal_mode").get()).toEqual({ journal_mode: "wal" });
});
