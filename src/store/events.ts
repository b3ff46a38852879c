import { z } from "zod";
import { hashOf } from "../common/hash.js";
import type { Progress } from "../state/progress.js";
import { ReviewRequest } from "../state/review.js";
import { RunStatus } from "./runs.js";
import type { Query, Sql } from "./sql.js";

/** A run as its owner sees it: one that a server will take up again is queued, not stopped. */
export const Standing = z.object({
  status: RunStatus,
  /** What a paused run asks. */
  review: ReviewRequest.nullable(),
  /** Why a stopped run stopped. */
  error: z.string().nullable(),
});
export type Standing = z.infer<typeof Standing>;

const StoredEvent = z.object({ id: z.number(), type: z.enum(["progress", "status", "end"]), data: z.string() });
type StoredEvent = z.infer<typeof StoredEvent>;

/** What each run has told, numbered in order. Any process may add to it or read it. */
export interface Events {
  /** Ignored once the run has ended, and when a repeated step tells the same again. */
  addProgress(runId: string, progress: Progress): Promise<void>;
  /** Records how the run stands now, if that is news. Safe to call at any time: a run never has two ends. */
  announce(runId: string): Promise<void>;
  /** Undefined when there is no such run. */
  standing(runId: string): Promise<Standing | undefined>;
  /** The next events, with their data as JSON. */
  after(runId: string, id: number): Promise<StoredEvent[]>;
  /** The id of the run's final event, once it has one. */
  endOf(runId: string): Promise<number | undefined>;
}

const ENDED: RunStatus[] = ["done", "cancelled", "stopped"];
const PAGE = 500;

const Row = z.object({
  status: RunStatus,
  review: z.string().nullable(),
  error: z.string().nullable(),
  is_held: z.coerce.boolean(),
  is_open: z.number().nullable(),
});

async function standing(query: Query, runId: string): Promise<Standing | undefined> {
  const [found] = await query(
    `SELECT r.status, r.review, r.held_until > now_ms() AS is_held, j.is_open,
       CASE WHEN j.run_id IS NULL THEN r.error ELSE j.error END AS error
     FROM runs r LEFT JOIN jobs j ON j.run_id = r.id WHERE r.id = ?`,
    runId,
  );
  if (!found) return undefined;
  const { status, review, error, is_held, is_open } = Row.parse(found);
  if (status === "paused") return { status, review: ReviewRequest.parse(JSON.parse(String(review))), error: null };

  const wasLeft = status === "stopped" || (status === "running" && !is_held);
  const isIdle = wasLeft || (status === "queued" && is_open === 0);
  if (!isIdle) return { status, review: null, error: null };
  return is_open ? { status: "queued", review: null, error: null } : { status: "stopped", review: null, error };
}

async function endOf(query: Query, runId: string): Promise<number | undefined> {
  const [row] = await query("SELECT id FROM events WHERE run_id = ? AND key = 'end'", runId);
  return StoredEvent.pick({ id: true }).optional().parse(row)?.id;
}

/** A run has each `key` once at most. */
async function append(query: Query, runId: string, event: Omit<StoredEvent, "id">, key: string | null): Promise<void> {
  await query(
    `INSERT INTO events SELECT id, (SELECT COALESCE(MAX(e.id), 0) + 1 FROM events e WHERE e.run_id = runs.id), ?, ?, ?
     FROM runs WHERE id = ? ON CONFLICT DO NOTHING`,
    event.type,
    event.data,
    key,
    runId,
  );
}

export function createEvents({ query, transaction }: Sql): Events {
  const inTurn = (runId: string, work: (query: Query) => Promise<void>): Promise<void> =>
    transaction(`events ${runId}`, work);

  return {
    addProgress: (runId, progress) =>
      inTurn(runId, async (query) => {
        if (await endOf(query, runId)) return;
        await append(query, runId, { type: "progress", data: JSON.stringify(progress) }, hashOf(progress));
      }),

    announce: (runId) =>
      inTurn(runId, async (query) => {
        const now = await standing(query, runId);
        const [last] = await query(
          "SELECT id, type, data FROM events WHERE run_id = ? AND type <> 'progress' ORDER BY id DESC LIMIT 1",
          runId,
        );
        const data = JSON.stringify(now);
        if (!now || StoredEvent.optional().parse(last)?.data === data) return;
        // A stopped run that goes on has not ended after all.
        await query("UPDATE events SET type = 'status', key = NULL WHERE run_id = ? AND key = 'end'", runId);
        if (ENDED.includes(now.status)) await append(query, runId, { type: "end", data }, "end");
        else await append(query, runId, { type: "status", data }, null);
      }),

    standing: (runId) => standing(query, runId),

    async after(runId, id) {
      const next = "SELECT id, type, data FROM events WHERE run_id = ? AND id > ? ORDER BY id LIMIT ?";
      return StoredEvent.array().parse(await query(next, runId, id, PAGE));
    },

    endOf: (runId) => endOf(query, runId),
  };
}
