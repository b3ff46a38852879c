export type SqlValue = string | number | null;

/** Runs one statement, written with `?` in the SQL that SQLite and PostgreSQL share, and returns its rows. */
export type Query = (statement: string, ...values: SqlValue[]) => Promise<unknown[]>;

/** All that the store asks of a database. */
export interface Sql {
  query: Query;
  /** Runs `work` atomically, and never beside other work that names the same `lock`, in any process. */
  transaction<T>(lock: string, work: (query: Query) => Promise<T>): Promise<T>;
  close(): Promise<void>;
}
