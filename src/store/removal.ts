import { setImmediate as nextTurn } from "node:timers/promises";
import type { BaseCheckpointSaver } from "@langchain/langgraph";
import { z } from "zod";
import { releaseAttachments } from "./attachments.js";
import { releaseDocuments } from "./documents.js";
import { createNotebooks } from "./notebooks.js";
import type { Backend } from "./sql.js";
import { WAITING_FOLLOW_UPS } from "./threads.js";

export interface Removal {
  /** Deletes runs with all that belongs to them, and what they put in the cache. */
  deleteRuns(ids: string[]): Promise<void>;
  /** Deletes the runs last worked on before the time, and says how many they were. */
  pruneRuns(before: number): Promise<number>;
  /** Deletes what searches and checks outside any run left before the time. */
  pruneStandalone(before: number, signal?: AbortSignal): Promise<void>;
  /** Deletes all that an owner has made, and says how many runs that was. What it has spent stays on record. */
  deleteOwned(owner: string): Promise<number>;
}

const TABLES_BY_RUN = ["jobs", "events", "shares", "cache", "run_threads", "run_texts"];
const TABLES_BY_OWNER = ["attachments", "feedback", "domain_entries"];
/** A search or check goes by a UUID. A run inside someone else's graph has a shorter id, and may be waiting for a review. */
const UUID_LENGTH = 36;
const HOUR_MS = 3_600_000;

const idsIn = (rows: unknown[]): string[] => rows.map((row) => z.object({ id: z.string() }).parse(row).id);

export function createRemoval({ sql, reclaim }: Backend, checkpointer: () => Promise<BaseCheckpointSaver>): Removal {
  const { query } = sql;

  async function deleteRuns(ids: string[], signal?: AbortSignal): Promise<void> {
    for (const id of ids) {
      if (signal?.aborted) return;
      await (await checkpointer()).deleteThread(id);
      // What a call cost stays on its owner's account, or deleting runs would reset a spending limit.
      await query("UPDATE calls SET run_id = '', key = '', reply = NULL WHERE run_id = ?", id);
      for (const table of TABLES_BY_RUN) await query(`DELETE FROM ${table} WHERE run_id = ?`, id);
      await releaseDocuments(sql, id);
      await releaseAttachments(sql, id);
      await query("DELETE FROM runs WHERE id = ?", id);
      // SQLite never yields by itself, and a server has requests to answer.
      await nextTurn();
    }
    if (ids.length > 0) await reclaim();
  }

  /** Work that has no row among the runs, only calls and pages. */
  async function tracesBefore(before: number): Promise<string[]> {
    const rows = await query(
      `SELECT run_id AS id FROM (SELECT run_id, made_at AS at FROM calls WHERE run_id <> '' UNION ALL
         SELECT run_id, stored_at FROM run_documents) traces
       WHERE run_id NOT IN (SELECT id FROM runs) GROUP BY run_id HAVING MAX(at) <= ?`,
      // What is under way must keep its journal, or its caps would begin afresh.
      Math.min(before, Date.now() - HOUR_MS),
    );
    return idsIn(rows);
  }

  return {
    deleteRuns,
    async pruneRuns(before) {
      const old = await query(
        `SELECT id FROM runs WHERE updated_at <= ? AND COALESCE(held_until, 0) < now_ms() AND NOT EXISTS
           (SELECT 1 FROM ${WAITING_FOLLOW_UPS} AND (later.updated_at > ? OR later.held_until >= now_ms()))`,
        before,
        before,
      );
      await deleteRuns([...idsIn(old), ...(await tracesBefore(before))]);
      return old.length;
    },
    async pruneStandalone(before, signal) {
      const ids = (await tracesBefore(before)).filter((id) => id.length === UUID_LENGTH);
      await deleteRuns(ids, signal);
    },
    async deleteOwned(owner) {
      const notebooks = createNotebooks(sql);
      for (const { name } of await notebooks.list(owner)) await notebooks.delete({ owner, name });
      const runs = idsIn(await query("SELECT id FROM runs WHERE owner = ?", owner));
      const traces = await query("SELECT DISTINCT run_id AS id FROM calls WHERE owner = ? AND run_id <> ''", owner);
      await deleteRuns([...new Set([...runs, ...idsIn(traces)])]);
      for (const table of TABLES_BY_OWNER) await query(`DELETE FROM ${table} WHERE owner = ?`, owner);
      await reclaim();
      return runs.length;
    },
  };
}
