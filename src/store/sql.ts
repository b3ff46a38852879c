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
  /** Gives the room of what was deleted back to the disk. With `thorough` it may rewrite the whole database. */
  reclaim(options?: { thorough?: boolean }): Promise<void>;
  /** Throws for a fault that no statement has met yet. With `thorough` it may read the whole database. */
  inspect(options?: { thorough?: boolean }): Promise<void>;
}

/** The database stayed away for longer than is waited. That is no fault of the run or the caller who met it. */
export class StoreAwayError extends Error {}

const FAULTS = { full: "has no room left on its disk", damaged: "is damaged", unwritable: "cannot be written to" };

/** The database answers, but cannot do its work until the operator mends it. Runs wait for that, as for one that is away. */
export class StoreFaultError extends StoreAwayError {
  readonly fault: keyof typeof FAULTS;

  constructor(fault: keyof typeof FAULTS, place: string, wayOut: string, cause?: unknown) {
    super(`${place} ${FAULTS[fault]}. ${wayOut}`, { cause });
    this.fault = fault;
  }

  /** For a caller, who is not told where the database is. */
  get summary(): string {
    return `The server's database ${FAULTS[this.fault]}.`;
  }
}
