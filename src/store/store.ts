import type { BaseCheckpointSaver } from "@langchain/langgraph";
import type { Settings } from "../config/settings.js";
import { type Attachments, createAttachments } from "./attachments.js";
import { type Cache, createCache } from "./cache.js";
import { createDocuments, type Documents } from "./documents.js";
import { createEvents, type Events } from "./events.js";
import { createFeedbackLog, type FeedbackLog } from "./feedback.js";
import { createForks, type Forks } from "./forks.js";
import { createJobs, type Jobs } from "./jobs.js";
import { createJournal, type Journal } from "./journal.js";
import { createKeys, type Keys } from "./keys.js";
import { createLeases, type Leases } from "./leases.js";
import { createNotebooks, type Notebooks } from "./notebooks.js";
import { createOwners, type Owners } from "./owners.js";
import { createPacer, type Pacer } from "./pacer.js";
import { createPastSpending, type PastSpending } from "./past-spending.js";
import { openPostgres } from "./postgres.js";
import { createRemoval, type Removal } from "./removal.js";
import { createRuns, type Runs } from "./runs.js";
import { createShares, type Shares } from "./shares.js";
import { createSpending, type Spending } from "./spending.js";
import type { Backend } from "./sql.js";
import { openSqlite } from "./sqlite-backend.js";

export interface Store extends Removal, Pick<Backend, "reclaim"> {
  cache: Cache;
  pacer: Pacer;
  journal: Journal;
  forks: Forks;
  documents: Documents;
  attachments: Attachments;
  runs: Runs;
  leases: Leases;
  jobs: Jobs;
  events: Events;
  keys: Keys;
  shares: Shares;
  owners: Owners;
  spending: Spending;
  pastSpending: PastSpending;
  notebooks: Notebooks;
  feedback: FeedbackLog;
  /** Throws unless it can be read and written. With `thorough` it also looks for damage, which may take long. */
  check(options?: { thorough?: boolean }): Promise<void>;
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

/** The next `openStore` of this home opens it anew. */
export function forgetStore(home: string): void {
  opened.delete(home);
}

function assemble(backend: Backend): Store {
  const { sql, openCheckpoints, reclaim, inspect } = backend;
  const cache = createCache(sql);
  let saver: Promise<BaseCheckpointSaver> | undefined;
  const checkpointer = (): Promise<BaseCheckpointSaver> => {
    saver ??= openCheckpoints().catch((error: unknown) => {
      saver = undefined;
      throw error;
    });
    return saver;
  };
  return {
    cache,
    pacer: createPacer(sql),
    journal: createJournal(sql),
    forks: createForks(sql),
    documents: createDocuments(sql),
    attachments: createAttachments(sql),
    runs: createRuns(sql),
    leases: createLeases(sql),
    jobs: createJobs(sql),
    events: createEvents(sql),
    keys: createKeys(sql),
    shares: createShares(sql),
    owners: createOwners(sql),
    spending: createSpending(sql),
    pastSpending: createPastSpending(sql),
    notebooks: createNotebooks(sql),
    feedback: createFeedbackLog(sql),
    checkpointer,
    reclaim,
    async check(options) {
      await inspect(options);
      await sql.query("SELECT question FROM runs LIMIT 1");
      await cache.set("probe", "", Date.now());
    },
    ...createRemoval(backend, checkpointer),
  };
}
