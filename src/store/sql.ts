import type { BaseCheckpointSaver } from "@langchain/langgraph";

export type SqlValue = string | number | null;

/**
 * Runs one statement, written with `?` in the SQL that SQLite and PostgreSQL share, and returns its rows.
 * Where machines must agree on the time, `now_ms()` gives it by the database's clock.
 */
export type Query = (statement: string, ...values: SqlValue[]) => Promise<unknown[]>;

/** All that the store asks of a database. Work whose connection breaks is repeated, so twice must do no harm. */
export interface Sql {
  query: Query;
  /** Runs `work` atomically, and never beside other work that names the same `lock`, in any process. */
  transaction<T>(lock: string, work: (query: Query) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}

/** A database in the current format. */
export interface Backend {
  sql: Sql;
  openCheckpoints(): Promise<BaseCheckpointSaver>;
}

/** The database stayed away for longer than is waited. That is no fault of the run or the caller who met it. */
export class StoreAwayError extends Error {}
