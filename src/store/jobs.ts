import { z } from "zod";
import type { Allowance } from "../state/budget.js";
import type { Result } from "../state/result.js";
import { ReviewAnswer, ReviewRequest } from "../state/review.js";
import { committed } from "./journal.js";
import { assertFits, leftFor, spendingLock } from "./spending.js";
import type { Sql } from "./sql.js";

const Answered = z.object({ answer: ReviewAnswer, answerTo: ReviewRequest });

const Job = z.object({
  /** The server still owes it an end. Until then its caps count against its owner's limits. */
  isOpen: z.coerce.boolean(),
  /** What was set aside for it. */
  usd: z.number(),
  tokens: z.number(),
  /** The latest answer, with the review that it answers. */
  answered: z.preprocess((text) => JSON.parse(String(text)), Answered.nullable()),
  /** Why it stopped, in words fit for its owner. */
  error: z.string().nullable(),
});
export type Job = z.infer<typeof Job>;

/** What a server keeps about the runs that it was given, so that any process can carry them on. */
export interface Jobs {
  /** Takes on a stored run, or a stopped one again. Throws a "budget" error when its caps pass its owner's limits. */
  open(run: { id: string; owner: string }, caps: Allowance): Promise<void>;
  /** Undefined for a run that no server started. */
  get(runId: string): Promise<Job | undefined>;
  /** The runs that want a worker or have one, oldest first. */
  unfinished(): Promise<string[]>;
  /** Queues a paused run with its answer. False unless it is paused at that review. */
  answer(runId: string, answered: z.infer<typeof Answered>): Promise<boolean>;
  /** Counts a worker's start, and returns how many in a row have not been seen to leave. */
  enter(runId: string): Promise<number>;
  leave(runId: string): Promise<void>;
  close(runId: string, error?: string): Promise<void>;
  /** Ends a run at once, taking it from whoever holds it. False when it has ended already. */
  cancel(runId: string, result: Result): Promise<boolean>;
}

export function createJobs({ query, transaction }: Sql): Jobs {
  return {
    open: ({ id, owner }, caps) =>
      transaction(spendingLock(owner), async (query) => {
        const spent = await committed(query, id);
        assertFits({ usd: caps.usd - spent.usd, tokens: caps.tokens - spent.tokens }, await leftFor(query, owner));
        await query(
          `INSERT INTO jobs (run_id, usd, tokens) VALUES (?, ?, ?) ON CONFLICT (run_id)
           DO UPDATE SET usd = excluded.usd, tokens = excluded.tokens, is_open = 1, attempts = 0, error = NULL`,
          id,
          caps.usd,
          caps.tokens,
        );
      }),

    async get(runId) {
      const columns = 'is_open AS "isOpen", usd, tokens, answered, error';
      const [row] = await query(`SELECT ${columns} FROM jobs WHERE run_id = ?`, runId);
      return Job.optional().parse(row);
    },

    async unfinished() {
      const rows = await query(
        `SELECT r.id FROM jobs j JOIN runs r ON r.id = j.run_id
         WHERE j.is_open = 1 AND r.status <> 'paused' ORDER BY r.created_at`,
      );
      return rows.map((row) => z.object({ id: z.string() }).parse(row).id);
    },

    answer: (runId, answered) =>
      transaction(runId, async (query) => {
        const queued = await query(
          `UPDATE runs SET status = 'queued', review = NULL, updated_at = ?
           WHERE id = ? AND status = 'paused' AND review = ? RETURNING id`,
          Date.now(),
          runId,
          JSON.stringify(answered.answerTo),
        );
        if (queued.length === 0) return false;
        await query("UPDATE jobs SET answered = ? WHERE run_id = ?", JSON.stringify(answered), runId);
        return true;
      }),

    async enter(runId) {
      const [row] = await query("UPDATE jobs SET attempts = attempts + 1 WHERE run_id = ? RETURNING attempts", runId);
      return z.object({ attempts: z.number() }).optional().parse(row)?.attempts ?? 0;
    },

    async leave(runId) {
      await query("UPDATE jobs SET attempts = 0 WHERE run_id = ?", runId);
    },

    async close(runId, error) {
      await query("UPDATE jobs SET is_open = 0, error = ? WHERE run_id = ?", error ?? null, runId);
    },

    async cancel(runId, result) {
      const rows = await query(
        `UPDATE runs SET status = 'cancelled', result = ?, review = NULL, error = NULL, holder = NULL, held_until = NULL,
           updated_at = ? WHERE id = ? AND result IS NULL RETURNING id`,
        JSON.stringify(result),
        Date.now(),
        runId,
      );
      return rows.length > 0;
    },
  };
}
