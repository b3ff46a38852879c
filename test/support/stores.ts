import { afterAll, beforeAll, describe, vi } from "vitest";
import { openStore } from "../../src/store/store.js";
import { hasPostgres, startPostgres } from "./postgres.js";
import { freshHome } from "./services.js";

/** Declares tests that share a PostgreSQL cluster. `declare` gets a function that gives it, once they run. */
export function describeWithPostgres(name, declare) {
  describe.skipIf(!hasPostgres)(name, () => {
    let cluster;
    beforeAll(async () => {
      cluster = await startPostgres();
    });
    afterAll(() => cluster?.[Symbol.asyncDispose]());
    declare(() => cluster);
  });
}

/**
 * Declares the same tests for both stores. `declare` gets a function that opens an empty one, whose `twin` is the
 * same store on connections of its own, as another process would have it.
 */
export function describeStores(declare) {
  describe("SQLite", () =>
    declare(async () => {
      const store = await openStore({ home: freshHome() });
      // Two connections of one thread would block each other.
      return { ...store, twin: store };
    }));

  describeWithPostgres("PostgreSQL", (cluster) =>
    declare(async () => {
      const url = await cluster().freshDatabase();
      const open = (databaseUrl) => openStore({ home: freshHome(), databaseUrl });
      const [store, twin] = await Promise.all([open(url), open(`${url}?application_name=twin`)]);
      return { ...store, twin };
    }),
  );
}

/** Does `work` while the clock races, so that a wait for the database is soon given up. */
export async function inAHurry(work) {
  vi.useFakeTimers({ toFake: ["Date"] });
  const ticking = setInterval(() => vi.setSystemTime(Date.now() + 10_000), 50);
  try {
    return await work();
  } finally {
    clearInterval(ticking);
    vi.useRealTimers();
  }
}
