// What only a store on another machine has to cope with. The rest is in the contract.
import { afterEach, expect, test, vi } from "vitest";
import { z } from "zod";
import { loadSettings } from "../../src/config/load-settings.js";
import { openPostgres } from "../../src/store/postgres.js";
import { StoreAwayError } from "../../src/store/sql.js";
import { openStore } from "../../src/store/store.js";
import { runCli } from "../support/cli.js";
import { makeFolder } from "../support/folder.js";
import { ask } from "../support/postgres.js";
import { freshHome } from "../support/services.js";
import { describeWithPostgres, inAHurry } from "../support/stores.js";
import { addKey, addRun } from "./contract/samples.js";

const HOUR_MS = 3_600_000;
const open = (databaseUrl) => openStore({ home: freshHome(), databaseUrl });
const refusalOf = (databaseUrl) => open(databaseUrl).catch(({ message }) => message);

afterEach(() => vi.useRealTimers());

test.each([
  ["mysql://ann:hunter2@127.0.0.1/shop", /must begin with postgres:.*SOURCEBOUND_DATABASE_URL=none/],
  ["postgres://ann:hunter2@127.0.0.1:port/db", /must have the form/],
  ["postgres://localhost:1/hunter2@127.0.0.1/db", /Percent-encode/],
  ["postgres://ann:hunter2#@127.0.0.1/db", /Percent-encode/],
  ["postgres://ann:hunter2@127.0.0.1/db?sslrootcert=/no/such.pem", /names \/no\/such.pem, which cannot be read/],
])("%s is refused before connecting, without showing its password", async (url, complaint) => {
  expect(await refusalOf(url)).toMatch(complaint);
  expect(await refusalOf(url)).not.toContain("hunter2");
});

test("another program's DATABASE_URL can be set aside", () => {
  const env = { DATABASE_URL: "mysql://127.0.0.1/shop", SOURCEBOUND_DATABASE_URL: "none" };

  expect(loadSettings({}, { env }).databaseUrl).toBeUndefined();
});

describeWithPostgres("on PostgreSQL", (cluster) => {
  test("a wrong password, database, encoding or privilege is named, with the way out", async () => {
    const url = await cluster().freshDatabase();
    await ask(url, "CREATE USER guest PASSWORD 'hunter2'");
    const as = (login) => url.replace(/\/\/.*@/, `//${login}@`);

    const refusals = [
      await refusalOf(as("tester:hunter2")),
      await refusalOf(cluster().urlOf("missing")),
      await refusalOf(await cluster().freshDatabase("ENCODING 'LATIN1' TEMPLATE template0")),
      await refusalOf(as("guest:hunter2")),
    ];

    expect(refusals).toEqual([
      expect.stringMatching(/at 127\.0\.0\.1:\d+\/test_\d+: password authentication failed.*Check DATABASE_URL/),
      expect.stringMatching(/"missing" does not exist.*createdb/),
      expect.stringMatching(/every language.*UTF8/),
      expect.stringMatching(/permission denied.*GRANT CREATE/),
    ]);
    expect(refusals.join()).not.toMatch(new RegExp(`hunter2|${cluster().password}`));
  });

  test("processes may start together on a new database, and leave its other tables alone", async () => {
    const url = await cluster().freshDatabase();
    await ask(url, "CREATE TABLE runs (distance_km INTEGER); CREATE TABLE checkpoints (town TEXT)");

    const stores = await Promise.all([1, 2, 3, 4].map((n) => open(`${url}?application_name=process-${n}`)));
    await Promise.all(stores.map((store) => store.checkpointer()));
    await addRun(stores[0], "run");

    expect(await stores[3].runs.list()).toHaveLength(1);
    expect(await ask(url, "SELECT tablename FROM pg_tables WHERE schemaname = 'public'")).toHaveLength(2);
  });

  test("a store from a newer release is refused", async () => {
    const url = await cluster().freshDatabase();
    await open(url);
    await ask(url, "INSERT INTO sourcebound.store_format VALUES (99)");

    expect(await refusalOf(`${url}?application_name=older`)).toMatch(/format 99.*Upgrade/);
  });

  test("a machine whose clock is an hour ahead takes no lease, turn or request early", async () => {
    const store = await open(await cluster().freshDatabase());
    const { key } = await addKey(store, { rate: 1 });
    await addRun(store, "run");
    (await store.leases.take("run")).stopRenewing();
    await Promise.all([store.pacer.book("host", HOUR_MS / 2, 0), store.keys.use(key)]);

    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + HOUR_MS });

    expect([await store.leases.take("run"), await store.pacer.book("host", 1000, 0)]).toEqual([undefined, undefined]);
    expect((await store.keys.use(key)).waitMs).toBeGreaterThan(0);
    expect([(await store.runs.get("run")).status, await store.pruneRuns(Date.now())]).toEqual(["running", 0]);
  });

  test("a holder on another machine keeps a run until its lease lapses, whatever its process id means here", async () => {
    const url = await cluster().freshDatabase();
    const store = await open(url);
    await addRun(store, "run");
    (await store.leases.take("run")).stopRenewing();

    await ask(url, "UPDATE sourcebound.runs SET holder = 'elsewhere 2147483647 x'");
    expect(await store.leases.isHeld("run")).toBe(true);
    await ask(url, "UPDATE sourcebound.runs SET held_until = held_until - 30000");
    expect(await store.leases.isHeld("run")).toBe(false);
  });

  test("a crowd that waits for one lock leaves connections for everyone else", async () => {
    const { sql } = await openPostgres(await cluster().freshDatabase());
    let letGo;
    const held = new Promise((resolve) => {
      letGo = resolve;
    });

    const crowd = Array.from({ length: 100 }, () => sql.transaction("busy", () => held));
    const other = await sql.transaction("free", (query) => query("SELECT '?' AS mark, ? AS given", "now_ms()"));
    letGo();
    await Promise.all(crowd);

    expect(other).toEqual([{ mark: "?", given: "now_ms()" }]);
  });

  test("a transaction that fails leaves nothing, and one whose connection breaks is done once", async () => {
    const url = await cluster().freshDatabase();
    const { sql } = await openPostgres(url);
    let tries = 0;

    const failing = sql.transaction("lock", async (query) => {
      await query("INSERT INTO paces VALUES ('failed', 1)");
      await query("SELECT nonsense");
    });
    await expect(failing).rejects.toThrow(/nonsense/);
    await sql.transaction("lock", async (query) => {
      await query("INSERT INTO paces VALUES ('repeated', ?)", ++tries);
      if (tries === 1) await query("SELECT pg_terminate_backend(pg_backend_pid())");
    });

    expect(await sql.query("SELECT * FROM paces")).toEqual([{ key: "repeated", next_at: 2 }]);
  });

  test("work waits for a database that restarts, gives up on one that stays away, and recovers", async () => {
    const url = await cluster().freshDatabase();
    const { cache, checkpointer } = await open(url);
    const saver = await checkpointer();

    await cluster().stop();
    const waiting = [cache.set("kind", "key", 1), saver.getTuple({ configurable: { thread_id: "run" } })];
    expect(await refusalOf(`${url}?application_name=new`)).toMatch(/ECONNREFUSED.*Start it/);
    await cluster().start();
    await Promise.all(waiting);

    await cluster().stop();
    const failure = await inAHurry(() => cache.get("kind", "key", z.number())).catch((error) => error);
    await cluster().start();

    expect(failure).toBeInstanceOf(StoreAwayError);
    expect(await cache.get("kind", "key", z.number())).toMatchObject({ value: 1 });
  });

  test("open connections do not keep a process alive", async () => {
    const sockets = () => process.getActiveResourcesInfo().filter((name) => name === "TCPSocketWrap").length;
    const store = await open(await cluster().freshDatabase());

    await Promise.all([store.checkpointer(), store.runs.list()]);

    await vi.waitFor(() => expect(sockets()).toBe(0));
  });

  test("a run from the command line can be shown on another machine", { timeout: 180_000 }, async () => {
    using docs = makeFolder({ "tides.md": "# Tides\n\nTides are caused mainly by the gravity of the Moon.\n" });
    const DATABASE_URL = await cluster().freshDatabase();
    const onNewMachine = (...args) => runCli(args, { env: { DATABASE_URL, SOURCEBOUND_HOME: freshHome() } });

    const made = await onNewMachine("What causes tides?", "--docs", docs.path, "--model", "none", "--run-id", "mine");
    const shown = await onNewMachine("show", "mine");

    expect(made).toMatchObject({ status: 0, stdout: expect.stringContaining("gravity of the Moon") });
    expect(shown.stdout).toBe(made.stdout);
  });
});
