import { join } from "node:path";
import type { BaseCheckpointSaver } from "@langchain/langgraph";
import type { Settings } from "../config/settings.js";
import { type Cache, createCache } from "./cache.js";
import { createDocuments, type Documents } from "./documents.js";
import { createEvents, type Events } from "./events.js";
import { createFeedbackLog, type FeedbackLog } from "./feedback.js";
import { createJobs, type Jobs } from "./jobs.js";
import { createJournal, type Journal } from "./journal.js";
import { createKeys, type Keys } from "./keys.js";
import { createLeases, type Leases } from "./leases.js";
import { createNotebooks, type Notebooks } from "./notebooks.js";
import { createOwners, type Owners } from "./owners.js";
import { createPacer, type Pacer } from "./pacer.js";
import { openPostgres } from "./postgres.js";
import { createRemoval, type Removal } from "./removal.js";
import { createRuns, type Runs } from "./runs.js";
import { migrate } from "./schema.js";
import { createShares, type Shares } from "./shares.js";
import { createSpending, type Spending } from "./spending.js";
import type { Backend } from "./sql.js";
import { connectSqlite, openDatabase } from "./sqlite.js";

export interface Store extends Removal {
  cache: Cache;
  pacer: Pacer;
  journal: Journal;
  documents: Documents;
  runs: Runs;
  leases: Leases;
  jobs: Jobs;
  events: Events;
  keys: Keys;
  shares: Shares;
  owners: Owners;
  spending: Spending;
  notebooks: Notebooks;
  feedback: FeedbackLog;
  /** Opened on first use, because it brings LangGraph with it. */
  checkpointer(): Promise<BaseCheckpointSaver>;
}

const opened = new Map<string, Promise<Store>>();

/** The store that the settings name. A process opens each once. */
export function openStore({ home, databaseUrl }: Pick<Settings, "home" | "databaseUrl">): Promise<Store> {
  const place = databaseUrl ?? home;
  const store = opened.get(place) ?? (databaseUrl ? openPostgres(databaseUrl) : openSqlite(home)).then(assemble);
  opened.set(place, store);
  store.catch(() => opened.delete(place));
  return store;
}

function assemble({ sql, openCheckpoints }: Backend): Store {
  let saver: Promise<BaseCheckpointSaver> | undefined;
  const checkpointer = (): Promise<BaseCheckpointSaver> => {
    saver ??= openCheckpoints().catch((error: unknown) => {
      saver = undefined;
      throw error;
    });
    return saver;
  };
  return {
    cache: createCache(sql),
    pacer: createPacer(sql),
    journal: createJournal(sql),
    documents: createDocuments(sql),
    runs: createRuns(sql),
    leases: createLeases(sql),
    jobs: createJobs(sql),
    events: createEvents(sql),
    keys: createKeys(sql),
    shares: createShares(sql),
    owners: createOwners(sql),
    spending: createSpending(sql),
    notebooks: createNotebooks(sql),
    feedback: createFeedbackLog(sql),
    checkpointer,
    ...createRemoval(sql, checkpointer),
  };
}

async function openSqlite(home: string): Promise<Backend> {
  const sql = connectSqlite(join(home, "store.db"));
  await migrate(sql);
  return { sql, openCheckpoints: () => openSqliteCheckpoints(home) };
}

async function openSqliteCheckpoints(home: string): Promise<BaseCheckpointSaver> {
  const { SqliteSaver } = await import("@langchain/langgraph-checkpoint-sqlite");
  // A file of its own: the saver's blocking writes would wait for ever on an open transaction of this process.
  const saver = new SqliteSaver(openDatabase(join(home, "checkpoints.db")));
  // Reading makes it create its tables. Deleting does not, and would fail on a new store.
  await saver.getTuple({ configurable: { thread_id: "" } });
  return saver;
}
