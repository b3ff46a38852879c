import type { BaseCheckpointSaver } from "@langchain/langgraph";
import PQueue from "p-queue";
import type pg from "pg";
import { SourceboundError } from "../common/errors.js";
import { loadPeer } from "../common/load-peer.js";
import { createSaver } from "./postgres/checkpoints.js";
import { inDialect, typeParsers } from "./postgres/dialect.js";
import { retryThroughOutages } from "./postgres/outage.js";
import { cannotUse, PACKAGES, placeOf, poolConfig } from "./postgres/pool.js";
import { migrate } from "./schema.js";
import type { Backend, Query, Sql } from "./sql.js";

const SCHEMA = "sourcebound";
const CONNECTIONS = 8;

export async function openPostgres(url: string): Promise<Backend> {
  const { default: driver } = await loadPeer(() => import("pg"), "PostgreSQL", PACKAGES);
  const place = placeOf(url, driver);
  const pool = new driver.Pool({ ...poolConfig(url, SCHEMA, CONNECTIONS), types: typeParsers(driver) });
  // An idle connection that breaks is dropped, and the next caller opens another.
  pool.on("error", () => undefined);

  const persist = retryThroughOutages(() => pool.query("SELECT 1"), place);
  const inTurn = takeTurns();
  const sql: Sql = {
    query: (...statement) => persist(() => queryOn(pool)(...statement)),
    transaction: (lock, work) => inTurn(lock, () => persist(() => atomically(pool, lock, work))),
    close: () => pool.end(),
  };

  try {
    // Not through `persist`: a wrong address is reported at once.
    await atomically(pool, "migrate", (query) => createSchema(query, place));
    await migrate(sql);
  } catch (error) {
    await pool.end();
    throw cannotUse(place, error);
  }

  async function openCheckpoints(): Promise<BaseCheckpointSaver> {
    const saver = await createSaver(pool, SCHEMA, persist);
    // Its setup takes no lock of its own, and fails when processes start together.
    await sql.transaction("migrate", () => saver.setup());
    return saver;
  }

  // The server's autovacuum reuses the room of deleted rows, and its faults show in every statement.
  const leaveToServer = async (): Promise<void> => undefined;
  return { sql, openCheckpoints, reclaim: leaveToServer, inspect: leaveToServer };
}

function queryOn(connection: pg.Pool | pg.PoolClient): Query {
  return async (statement, ...values) => (await connection.query(inDialect(statement, values))).rows;
}

async function atomically<T>(pool: pg.Pool, lock: string, work: (query: Query) => Promise<T>): Promise<T> {
  const client = await pool.connect();
  const query = queryOn(client);
  let isBroken = false;
  try {
    // At a stricter level, the snapshot would date from before the wait for the lock.
    await query("BEGIN ISOLATION LEVEL READ COMMITTED");
    await query("SELECT pg_advisory_xact_lock(hashtextextended(?, 0))", `${SCHEMA} ${lock}`);
    const outcome = await work(query);
    await query("COMMIT");
    return outcome;
  } catch (error) {
    await query("ROLLBACK").catch(() => {
      isBroken = true;
    });
    throw error;
  } finally {
    client.release(isBroken);
  }
}

/** Callers that want the same lock wait here, not on connections, or one busy lock would use up the pool. */
function takeTurns(): <T>(lock: string, work: () => Promise<T>) => Promise<T> {
  const lines = new Map<string, PQueue>();
  return (lock, work) => {
    const line = lines.get(lock) ?? new PQueue({ concurrency: 1 }).on("idle", () => lines.delete(lock));
    lines.set(lock, line);
    return line.add(work);
  };
}

async function createSchema(query: Query, place: string): Promise<void> {
  const [isFit] = await query("SELECT 1 WHERE current_setting('server_encoding') IN ('UTF8', 'SQL_ASCII')");
  if (!isFit) {
    const wayOut = "Create one with: createdb --encoding UTF8 --template template0";
    throw new SourceboundError("usage", `The database at ${place} cannot hold text in every language. ${wayOut}`);
  }
  await query(`CREATE SCHEMA IF NOT EXISTS ${SCHEMA}`);
}
