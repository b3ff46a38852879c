import type Database from "better-sqlite3";
import wasm from "node-sqlite3-wasm";
import { restore, spellOut } from "./spell-out.js";

type Value = number | bigint | string | Uint8Array | null;

const toCell = (value: Value | undefined): Value => (typeof value === "string" ? spellOut(value) : (value ?? null));

function fromCell(cell: unknown): unknown {
  if (typeof cell === "string") return restore(cell);
  return cell instanceof Uint8Array ? Buffer.from(cell) : cell;
}

/** SQLite as WebAssembly, which needs neither a compiler nor a disk, behind the part of better-sqlite3 that we use. */
export function openMemoryDatabase(): Database.Database {
  const database = new wasm.Database(":memory:");

  function prepare(text: string, firstColumnOnly = false): object {
    const all = (...values: Value[]): unknown[] =>
      database.all(text, values.map(toCell)).map((row) => {
        const cells = Object.entries(row).map(([name, cell]) => [name, fromCell(cell)]);
        return firstColumnOnly ? cells[0]?.[1] : Object.fromEntries(cells);
      });
    return {
      // Here `all` also runs a statement that returns nothing.
      reader: true,
      all,
      get: (...values: Value[]) => all(...values)[0],
      iterate: (...values: Value[]) => all(...values).values(),
      run: (...values: Value[]) => database.run(text, values.map(toCell)),
      pluck: () => prepare(text, true),
    };
  }

  function transaction(work: (...input: unknown[]) => unknown): object {
    function atomically(...input: unknown[]): unknown {
      database.exec("BEGIN");
      try {
        const outcome = work(...input);
        database.exec("COMMIT");
        return outcome;
      } finally {
        if (database.inTransaction) database.exec("ROLLBACK");
      }
    }
    return Object.assign(atomically, { immediate: atomically });
  }

  const adapter = {
    name: ":memory:",
    memory: true,
    prepare: (text: string) => prepare(text),
    transaction,
    exec: (text: string) => database.exec(text),
    pragma: (setting: string) => database.exec(`PRAGMA ${setting}`),
    function: (name: string, work: () => Value) => database.function(name, work),
    close: () => database.close(),
    get inTransaction() {
      return database.inTransaction;
    },
  };
  return adapter as unknown as Database.Database;
}
