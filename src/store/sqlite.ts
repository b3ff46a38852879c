import { existsSync, mkdirSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import Database from "better-sqlite3";
import PQueue from "p-queue";
import { messageOf, SourceboundError } from "../common/errors.js";
import { openRetained } from "./open-retained.js";
import { type Query, type Sql, StoreFaultError } from "./sql.js";
import { explainFault } from "./sqlite-faults.js";

const BUSY_TIMEOUT_MS = 30_000;

/** There is no SQLite to run, or nowhere to put its file. */
export class NoDatabaseError extends SourceboundError {}

/** For each home that is kept in memory, what opens the databases that would be its files. */
const inMemory = new Map<string, (path: string) => Database.Database>();

/** From now on, this process keeps in memory every database below `home`. */
export async function keepInMemory(home: string): Promise<void> {
  const { openMemoryDatabase } = await import("./memory-database.js");
  const opened = new Map<string, Database.Database>();
  inMemory.set(home, (path) => {
    const database = opened.get(path) ?? openMemoryDatabase();
    opened.set(path, database);
    return database;
  });
}

/** Opens a SQLite file so that several processes can share it. */
export function openDatabase(path: string): Database.Database {
  for (const [home, open] of inMemory) if (path.startsWith(join(home, sep))) return open(path);
  try {
    makeFolder(dirname(path));
    const database = openRetained(path, { timeout: BUSY_TIMEOUT_MS });
    useWriteAheadLog(database);
    database.pragma("synchronous = NORMAL");
    // Otherwise a deleted run stays readable in the file until its pages are used again.
    database.pragma("secure_delete = ON");
    return database;
  } catch (cause) {
    if (/bindings file|NODE_MODULE_VERSION/.test(messageOf(cause)) || Object(cause).code === "ERR_DLOPEN_FAILED") {
      const message = "SQLite is not built for this version of Node. Run: npm rebuild better-sqlite3";
      throw new NoDatabaseError("unavailable", message, { cause });
    }
    const explained = explainFault(path, cause);
    if (explained instanceof StoreFaultError && explained.fault === "full") throw explained;
    const wayOut = `${existsSync(path) ? "Move it aside, or set" : "Set"} --home or SOURCEBOUND_HOME to a folder that you can write to.`;
    const Failure =
      explained instanceof StoreFaultError && explained.fault === "damaged" ? SourceboundError : NoDatabaseError;
    throw new Failure("usage", `Cannot open ${path}: ${messageOf(cause)}. ${wayOut}`, { cause });
  }
}

/** Node's `recursive` never returns where a folder exists but takes no new ones, as under /proc. */
function makeFolder(path: string): void {
  if (existsSync(path) || path === dirname(path)) return;
  makeFolder(dirname(path));
  try {
    mkdirSync(path, { mode: 0o700 });
  } catch (error) {
    // Another process may have made it meanwhile.
    if (!existsSync(path)) throw error;
  }
}

function useWriteAheadLog(database: Database.Database): void {
  // When processes create the file together, this one statement fails at once instead of waiting its turn.
  const deadline = Date.now() + BUSY_TIMEOUT_MS;
  while (true) {
    try {
      // It can be chosen only before the first page is written.
      if (database.prepare("PRAGMA page_count").pluck().get() === 0) database.pragma("auto_vacuum = INCREMENTAL");
      database.pragma("journal_mode = WAL");
      return;
    } catch (error) {
      if (!(error instanceof Database.SqliteError && error.code === "SQLITE_BUSY") || Date.now() > deadline)
        throw error;
    }
  }
}

/** Does work on a database, and explains its failure. */
export type Attempt = <T>(work: () => Promise<T>) => Promise<T>;

/** `exclusively` does work that must be inside no transaction. */
export function connectSqlite(database: Database.Database, attempt: Attempt): Sql & { exclusively: Attempt } {
  database.function("now_ms", () => Date.now());
  // One connection serves the process, so nothing may slip into another caller's transaction.
  const turns = new PQueue({ concurrency: 1 });
  const exclusively: Attempt = (work) => turns.add(() => attempt(work));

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
    exclusively,
    query: (text, ...values) => exclusively(() => query(text, ...values)),
    transaction: (_lock, work) => exclusively(() => atomically(work)),
    async close() {
      await turns.onIdle();
      database.close();
    },
  };
}
