// A run and its follow-ups make a thread. It has an id of its own, so that it holds together when any run is deleted.
import { randomUUID } from "node:crypto";
import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import type { Query } from "./sql.js";

export async function joinThread(query: Query, runId: string, follows: string): Promise<void> {
  await query("INSERT INTO run_threads VALUES (?, ?, NULL) ON CONFLICT DO NOTHING", follows, randomUUID());
  await query(
    `INSERT INTO run_threads SELECT CAST(? AS TEXT), thread, run_id FROM run_threads WHERE run_id = ?
     ON CONFLICT DO NOTHING`,
    runId,
    follows,
  );
}

/** For a statement on `runs`: the follow-ups that still have to read the run. */
export const WAITING_FOLLOW_UPS = `run_threads t JOIN runs later ON later.id = t.run_id
  WHERE t.follows = runs.id AND later.result IS NULL`;

/** A follow-up reads the earlier run until it is done. Those in `ids` do not count, since they go too. */
export async function assertNotFollowed(query: Query, ids: string[]): Promise<void> {
  for (const id of ids) {
    const rows = await query(`SELECT later.id FROM runs, ${WAITING_FOLLOW_UPS} AND runs.id = ?`, id);
    const waiting = z
      .array(z.object({ id: z.string() }))
      .parse(rows)
      .find((row) => !ids.includes(row.id));
    if (!waiting) continue;
    const problem = `The run ${waiting.id} follows up on ${id}, and is not finished.`;
    throw new SourceboundError("conflict", `${problem} Let it finish, or delete it first.`);
  }
}
