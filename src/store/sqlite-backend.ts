import { join } from "node:path";
import type { BaseCheckpointSaver } from "@langchain/langgraph";
import type { SqliteSaver } from "@langchain/langgraph-checkpoint-sqlite";
import type Database from "better-sqlite3";
import { migrate } from "./schema.js";
import { type Backend, StoreFaultError } from "./sql.js";
import { type Attempt, connectSqlite, openDatabase } from "./sqlite.js";
import { damaged, diskFull, explainFault, isDiskFull } from "./sqlite-faults.js";

export async function openSqlite(home: string): Promise<Backend> {
  // Damage does not heal, and the next statement may happen not to touch it.
  let damage: StoreFaultError | undefined;
  const attemptOn =
    ({ name }: Database.Database): Attempt =>
    (work) =>
      work().catch((error: unknown) => {
        const explained = explainFault(name, error);
        if (explained instanceof StoreFaultError && explained.fault === "damaged") damage = explained;
        throw explained;
      });

  const main = openDatabase(join(home, "store.db"));
  const sql = connectSqlite(main, attemptOn(main));
  await migrate(sql);

  // A file of its own: the saver's blocking writes would wait for ever on an open transaction of this process.
  let opened: Database.Database | undefined;
  const checkpoints = (): Database.Database => {
    opened ??= openDatabase(join(home, "checkpoints.db"));
    return opened;
  };

  async function onBothFiles(work: (database: Database.Database) => void): Promise<void> {
    await attemptOn(checkpoints())(async () => work(checkpoints()));
    await sql.exclusively(async () => work(main));
  }

  return {
    sql,
    openCheckpoints: async () => openSaver(checkpoints(), attemptOn(checkpoints())),
    reclaim: ({ thorough } = {}) => onBothFiles((database) => shrink(database, thorough)),
    async inspect({ thorough } = {}) {
      if (damage) throw damage;
      if (isDiskFull(main.name)) throw diskFull(main.name);
      if (thorough) await onBothFiles(assertIntact);
    },
  };
}

function shrink(database: Database.Database, thorough = false): void {
  // A file from before format 2 gives no pages back until it has been rewritten once. That takes room for a copy.
  const isOld = database.prepare("PRAGMA auto_vacuum").pluck().get() === 0;
  if (thorough && isOld && !isDiskFull(database.name)) database.exec("PRAGMA auto_vacuum = INCREMENTAL; VACUUM");
  // The log still holds the deleted text.
  database.exec("PRAGMA incremental_vacuum; PRAGMA wal_checkpoint(TRUNCATE)");
}

function assertIntact(database: Database.Database): void {
  if (database.prepare("PRAGMA quick_check(1)").pluck().get() !== "ok") throw damaged(database.name);
}

async function openSaver(database: Database.Database, attempt: Attempt): Promise<BaseCheckpointSaver> {
  if (database.memory) return new (await import("@langchain/langgraph")).MemorySaver();
  const peer = await import("@langchain/langgraph-checkpoint-sqlite");
  class ExplainingSaver extends peer.SqliteSaver {
    override getTuple: SqliteSaver["getTuple"] = (config) => attempt(() => super.getTuple(config));
    override put: SqliteSaver["put"] = (...checkpoint) => attempt(() => super.put(...checkpoint));
    override putWrites: SqliteSaver["putWrites"] = (...writes) => attempt(() => super.putWrites(...writes));
    override deleteThread: SqliteSaver["deleteThread"] = (id) => attempt(() => super.deleteThread(id));
  }
  const saver = new ExplainingSaver(database);
  // Reading makes it create its tables. Deleting does not, and would fail on a new store.
  await saver.getTuple({ configurable: { thread_id: "" } });
  return saver;
}
