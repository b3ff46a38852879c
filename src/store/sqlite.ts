import { mkdirSync } from "node:fs";
import { dirname } from "node:path";
import Database from "better-sqlite3";
import PQueue from "p-queue";
import { messageOf, SourceboundError } from "../common/errors.js";
import { openRetained } from "./open-retained.js";
import type { Query, Sql } from "./sql.js";

const BUSY_TIMEOUT_MS = 30_000;

/** Opens a SQLite file so that several processes can share it. */
export function openDatabase(path: string): Database.Database {
  try {
    mkdirSync(dirname(path), { recursive: true, mode: 0o700 });
    const database = openRetained(path, { timeout: BUSY_TIMEOUT_MS });
    useWriteAheadLog(database);
    database.pragma("synchronous = NORMAL");
    return database;
  } catch (cause) {
    if (/bindings file|NODE_MODULE_VERSION/.test(messageOf(cause))) {
      const message = "SQLite is not built for this version of Node. Run: npm rebuild better-sqlite3";
      throw new SourceboundError("unavailable", message, { cause });
    }
    const wayOut = "Move it aside, or set SOURCEBOUND_HOME to a folder that you can write to.";
    throw new SourceboundError("usage", `Cannot open ${path}: ${messageOf(cause)}. ${wayOut}`, { cause });
  }
}

function useWriteAheadLog(database: Database.Database): void {
  // When processes create the file together, this one statement fails at once instead of waiting its turn.
  const deadline = Date.now() + BUSY_TIMEOUT_MS;
  while (true) {
    try {
      database.pragma("journal_mode = WAL");
      return;
    } catch (error) {
      if (!(error instanceof Database.SqliteError && error.code === "SQLITE_BUSY") || Date.now() > deadline)
        throw error;
    }
  }
}

export function connectSqlite(path: string): Sql {
  const database = openDatabase(path);
  database.function("now_ms", () => Date.now());
  // One connection serves the process, so nothing may slip into another caller's transaction.
  const turns = new PQueue({ concurrency: 1 });

  const query: Query = async (text, ...values) => {
    const statement = database.prepare(text);
    if (statement.reader) return statement.all(...values);
    statement.run(...values);
    return [];
  };

  async function atomically<T>(work: (query: Query) => Promise<T>): Promise<T> {
    database.exec("BEGIN IMMEDIATE");
    try {
      const outcome = await work(query);
      database.exec("COMMIT");
      return outcome;
    } finally {
      if (database.inTransaction) database.exec("ROLLBACK");
    }
  }

  return {
    query: (text, ...values) => turns.add(() => query(text, ...values)),
    transaction: (_lock, work) => turns.add(() => atomically(work)),
    async close() {
      await turns.onIdle();
      database.close();
    },
  };
}
