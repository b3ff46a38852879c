import { z } from "zod";
import { SourceboundError } from "../common/errors.js";
import { Result } from "../state/result.js";
import { ReviewRequest } from "../state/review.js";
import { ATTACHMENTS_LOCK, attachToRun } from "./attachments.js";
import { matchingRuns } from "./run-search.js";
import type { Sql } from "./sql.js";
import { StoredSettings } from "./stored-settings.js";
import { assertNotFollowed, joinThread } from "./threads.js";

/** The owner of whatever is made without an access key. */
export const LOCAL_OWNER = "local";

/** Every status but "done" and "cancelled" can be resumed. */
export const RunStatus = z.enum(["queued", "running", "paused", "stopped", "done", "cancelled"]);
export type RunStatus = z.infer<typeof RunStatus>;

export interface RunSummary {
  id: string;
  owner: string;
  question: string;
  status: RunStatus;
  /** Why it stopped. */
  error: string | null;
  createdAt: number;
  updatedAt: number;
}

export interface Run extends RunSummary {
  /** The settings that were chosen for it, less any that can hold a secret. */
  settings: Record<string, unknown>;
  /** The options for which a program passed in an object, which cannot be stored. */
  passedIn: string[];
  result: Result | null;
  /** What a paused run asks. */
  review: ReviewRequest | null;
}

export type RunEnding =
  | { status: "done" | "cancelled"; result: Result }
  | { status: "paused"; review: ReviewRequest }
  | { status: "stopped"; error: string };

export interface Runs {
  /** False when the id is taken. It is tied to the attachments and the earlier run that its settings name. */
  create(run: Pick<Run, "id" | "owner" | "question" | "settings"> & { passedIn?: string[] }): Promise<boolean>;
  get(id: string): Promise<Run | undefined>;
  /** Newest first; everyone's unless an owner is named. Each word of `search` must occur in the question or report. */
  list(filter?: { owner?: string; search?: string; limit?: number; offset?: number }): Promise<RunSummary[]>;
  /** The run, those that it follows up and all their follow-ups, oldest first. */
  thread(id: string): Promise<RunSummary[]>;
  /** Throws when deleting these runs would leave a follow-up unable to finish. */
  assertNotFollowed(ids: string[]): Promise<void>;
  setSettings(id: string, settings: Record<string, unknown>): Promise<void>;
  /** Records how a stretch of running ended, unless `holder` has lost the run. */
  end(id: string, holder: string, ending: RunEnding): Promise<boolean>;
}

const json = <T>(schema: z.ZodType<T>): z.ZodType<T> =>
  z.preprocess((text) => (typeof text === "string" ? JSON.parse(text) : text), schema);

const SummaryRow = z.object({
  id: z.string(),
  owner: z.string(),
  question: z.string(),
  status: RunStatus,
  error: z.string().nullable(),
  createdAt: z.number(),
  updatedAt: z.number(),
});
const RunRow = SummaryRow.extend({
  settings: json(StoredSettings),
  passedIn: json(z.array(z.string())),
  result: json(Result.nullable()),
  review: json(ReviewRequest.nullable()),
});

const Ties = z.object({ follow: z.string().optional(), attachments: z.array(z.string()).default([]) });

// A run whose process was killed never recorded its end, but its lease has lapsed.
const SUMMARY = `id, owner, question, error, created_at AS "createdAt", updated_at AS "updatedAt",
  CASE WHEN status = 'running' AND held_until < now_ms() THEN 'stopped' ELSE status END AS status`;

export function createRuns({ query, transaction }: Sql): Runs {
  return {
    create({ id, owner, question, settings, passedIn = [] }) {
      const { follow, attachments } = Ties.parse(settings);
      return transaction(attachments.length > 0 ? ATTACHMENTS_LOCK : id, async (query) => {
        const rows = await query(
          `INSERT INTO runs (id, owner, question, status, settings, passed_in, created_at, updated_at)
           VALUES (?, ?, ?, 'queued', ?, ?, ?, ?) ON CONFLICT DO NOTHING RETURNING id`,
          id,
          owner,
          question,
          JSON.stringify(settings),
          JSON.stringify(passedIn),
          Date.now(),
          Date.now(),
        );
        if (rows.length === 0) return false;
        await attachToRun(query, { id, owner }, attachments);
        if (follow) await joinThread(query, id, follow);
        return true;
      });
    },
    async get(id) {
      const columns = `${SUMMARY}, settings, passed_in AS "passedIn", result, review`;
      const [row] = await query(`SELECT ${columns} FROM runs WHERE id = ?`, id);
      return RunRow.optional().parse(row);
    },
    async list({ owner, search = "", limit = 1000, offset = 0 } = {}) {
      const filters = await matchingRuns(query, search, owner);
      if (owner) filters.unshift(["owner = ?", owner]);
      const where = filters.map(([condition]) => condition).join(" AND ") || "TRUE";
      const rows = await query(
        `SELECT ${SUMMARY} FROM runs WHERE ${where} ORDER BY created_at DESC, id LIMIT ? OFFSET ?`,
        ...filters.map(([, value]) => value),
        limit,
        offset,
      );
      return SummaryRow.array().parse(rows);
    },
    async thread(id) {
      const rows = await query(
        `SELECT ${SUMMARY} FROM runs WHERE id IN (SELECT CAST(? AS TEXT) UNION
           SELECT run_id FROM run_threads WHERE thread = (SELECT thread FROM run_threads WHERE run_id = ?))
         ORDER BY created_at, id`,
        id,
        id,
      );
      return SummaryRow.array().parse(rows);
    },
    assertNotFollowed: (ids) => assertNotFollowed(query, ids),
    async setSettings(id, settings) {
      await query("UPDATE runs SET settings = ? WHERE id = ?", JSON.stringify(settings), id);
    },
    async end(id, holder, ending) {
      const rows = await query(
        `UPDATE runs SET status = ?, result = ?, review = ?, error = ?, holder = NULL, held_until = NULL, updated_at = ?
         WHERE id = ? AND holder = ? RETURNING id`,
        ending.status,
        "result" in ending ? JSON.stringify(ending.result) : null,
        "review" in ending ? JSON.stringify(ending.review) : null,
        "error" in ending ? ending.error : null,
        Date.now(),
        id,
        holder,
      );
      return rows.length > 0;
    },
  };
}

export async function findRun(runs: Runs, id: string): Promise<Run> {
  const run = await runs.get(id);
  if (run) return run;
  throw new SourceboundError("usage", `There is no run ${id}. "sourcebound runs" lists them.`);
}
