import type { BaseCheckpointSaver } from "@langchain/langgraph";
import { z } from "zod";
import { releaseDocuments } from "./documents.js";
import type { Sql } from "./sql.js";

export interface Removal {
  /** Deletes runs with all that belongs to them. */
  deleteRuns(ids: string[]): Promise<void>;
  /** Deletes the runs last worked on before the time, and says how many they were. */
  pruneRuns(before: number): Promise<number>;
}

const TABLES_BY_RUN = ["jobs", "events", "shares"];
const Ids = z.array(z.object({ id: z.string() }));

export function createRemoval(sql: Sql, checkpointer: () => Promise<BaseCheckpointSaver>): Removal {
  const { query } = sql;

  async function deleteRuns(ids: string[]): Promise<void> {
    for (const id of ids) {
      await (await checkpointer()).deleteThread(id);
      // What a call cost stays on its owner's account, or deleting runs would reset a spending limit.
      await query("UPDATE calls SET run_id = '', key = '', reply = NULL WHERE run_id = ?", id);
      for (const table of TABLES_BY_RUN) await query(`DELETE FROM ${table} WHERE run_id = ?`, id);
      await releaseDocuments(sql, id);
      await query("DELETE FROM runs WHERE id = ?", id);
    }
  }

  async function pruneRuns(before: number): Promise<number> {
    const old = "SELECT id FROM runs WHERE updated_at <= ? AND COALESCE(held_until, 0) < now_ms()";
    const runs = Ids.parse(await query(old, before));
    // A run inside someone else's graph has no row of its own, only calls and pages.
    const embedded = Ids.parse(
      await query(
        `SELECT run_id AS id FROM (SELECT run_id, made_at AS at FROM calls WHERE run_id <> '' UNION ALL
           SELECT run_id, stored_at FROM run_documents) traces
         WHERE run_id NOT IN (SELECT id FROM runs) GROUP BY run_id HAVING MAX(at) <= ?`,
        // One that is under way must keep its journal, or its caps would begin afresh.
        Math.min(before, Date.now() - 3_600_000),
      ),
    );
    await deleteRuns([...runs, ...embedded].map(({ id }) => id));
    return runs.length;
  }

  return { deleteRuns, pruneRuns };
}
