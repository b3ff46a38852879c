import { join } from "node:path";
import type { Settings } from "../state/settings.js";
import { type Cache, createCache } from "./cache.js";
import { createJournal, type Journal } from "./journal.js";
import { createPacer, type Pacer } from "./pacer.js";
import { migrate } from "./schema.js";
import { connectSqlite } from "./sqlite.js";

export interface Store {
  cache: Cache;
  pacer: Pacer;
  journal: Journal;
}

const opened = new Map<string, Promise<Store>>();

/** The store that the settings name. A process opens each once. */
export function openStore({ home }: Pick<Settings, "home">): Promise<Store> {
  const store = opened.get(home) ?? connect(home);
  opened.set(home, store);
  store.catch(() => opened.delete(home));
  return store;
}

async function connect(home: string): Promise<Store> {
  const sql = connectSqlite(join(home, "store.db"));
  await migrate(sql);
  return { cache: createCache(sql), pacer: createPacer(sql), journal: createJournal(sql) };
}
