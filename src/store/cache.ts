import { z } from "zod";
import { hashOf } from "../common/hash.js";
import type { Sql } from "./sql.js";

/** Things that can be had again, kept across runs. A key is any JSON value and is stored only as a hash. */
export interface Cache {
  /** The caller judges freshness by `ageMs`. An entry that no longer fits `schema` is a miss. */
  get<T>(kind: string, key: unknown, schema: z.ZodType<T>): Promise<{ value: T; ageMs: number } | undefined>;
  set(kind: string, key: unknown, value: unknown): Promise<void>;
  /** The same cache, in which what is set from now on is deleted with this run. */
  forRun(runId: string): Cache;
  /** Removes what was stored before the time, and says how many entries that was. */
  prune(before: number): Promise<number>;
}

const Row = z.object({ value: z.string(), stored_at: z.number() }).optional();

/** These describe a service, and say nothing of what anyone asked. */
const IMPERSONAL_KINDS = ["robots", "model-lessons"];

export function createCache(sql: Sql, runId: string | null = null): Cache {
  const { query } = sql;
  return {
    forRun: (id) => createCache(sql, id),
    async get(kind, key, schema) {
      const rows = await query("SELECT value, stored_at FROM cache WHERE kind = ? AND key = ?", kind, hashOf(key));
      const row = Row.parse(rows[0]);
      const parsed = row && schema.safeParse(JSON.parse(row.value));
      return row && parsed?.success ? { value: parsed.data, ageMs: Date.now() - row.stored_at } : undefined;
    },
    async set(kind, key, value) {
      await query(
        `INSERT INTO cache VALUES (?, ?, ?, ?, ?) ON CONFLICT (kind, key)
         DO UPDATE SET value = excluded.value, stored_at = excluded.stored_at, run_id = excluded.run_id`,
        kind,
        hashOf(key),
        JSON.stringify(value),
        Date.now(),
        IMPERSONAL_KINDS.includes(kind) ? null : runId,
      );
    },
    async prune(before) {
      await query("DELETE FROM paces WHERE next_at < now_ms()");
      return (await query("DELETE FROM cache WHERE stored_at <= ? RETURNING kind", before)).length;
    },
  };
}
