// A thread can be taken up again from any earlier checkpoint. Each such fork is a run of its own, with its own bill.
import { z } from "zod";
import { hashOf } from "../common/hash.js";
import type { Query, Sql } from "./sql.js";

export interface Step {
  /** The same whenever this point of the run is reached again, and for branches that run side by side. */
  key: string;
  checkpointId: string;
  /** The caller named that checkpoint, as opposed to resuming the thread wherever it stands. */
  isReplay: boolean;
}

export interface Forks {
  /** Notes that a step begins. Returns the id of the run that it belongs to: this one, or a fork of it. */
  enter(runId: string, step: Step): Promise<string>;
  /** Notes that the run's last step is over. */
  finish(runId: string): Promise<void>;
}

/** What is kept of a step: its checkpoint, and how many calls came before it. */
const Mark = z.object({ checkpointId: z.string(), calls: z.number() });
const MarkRow = z.object({ data: z.string(), later: z.coerce.number() }).optional();
/** Inherited calls count against the fork's caps, but were paid for once: they go on no owner's account. */
const NOBODY = "";

/** The marks are rows among a run's events, which a run inside someone else's graph has no other use for. */
export function createForks({ transaction }: Sql): Forks {
  return {
    async enter(original, step) {
      let runId = original;
      let inherited: { from: string; calls: number } | undefined;
      // A checkpoint that has been forked before leads along its forks to the first that is still unused.
      while (true) {
        const calls = await transaction(`fork ${runId}`, (query) => claim(query, runId, step, inherited));
        if (calls === undefined) return runId;
        inherited ??= { from: runId, calls };
        runId = hashOf([runId, step.checkpointId]).slice(0, 16);
      }
    },
    finish: (runId) => transaction(`fork ${runId}`, (query) => putMark(query, runId, "end", {})),
  };
}

/** Undefined once the step is this run's. If the run has gone past it, the number of calls that came before it. */
async function claim(
  query: Query,
  runId: string,
  { key, checkpointId, isReplay }: Step,
  inherited?: { from: string; calls: number },
): Promise<number | undefined> {
  const [found] = await query(
    `SELECT data, (SELECT COUNT(*) FROM events later WHERE later.run_id = step.run_id AND later.id > step.id) AS later
     FROM events step WHERE run_id = ? AND key = ?`,
    runId,
    key,
  );
  const row = MarkRow.parse(found);
  if (row) {
    const mark = Mark.parse(JSON.parse(row.data));
    // After a kill, the thread's last saved checkpoint may lie before steps that had begun. That is no fork.
    if (row.later > 0) return isReplay || mark.checkpointId !== checkpointId ? mark.calls : undefined;
    await putMark(query, runId, key, { ...mark, checkpointId });
    return undefined;
  }

  if (inherited) await inherit(query, runId, inherited);
  const [counted] = await query("SELECT COUNT(*) AS calls FROM calls WHERE run_id = ?", runId);
  await putMark(query, runId, key, { checkpointId, ...z.object({ calls: z.coerce.number() }).parse(counted) });
  return undefined;
}

async function putMark(query: Query, runId: string, key: string, mark: object): Promise<void> {
  await query(
    `INSERT INTO events SELECT ?, COALESCE(MAX(id), 0) + 1, 'step', ?, ? FROM events WHERE run_id = ?
     ON CONFLICT (run_id, key) DO UPDATE SET data = excluded.data`,
    runId,
    JSON.stringify(mark),
    key,
    runId,
  );
}

/** Gives a fork the charges and pages of its past. It needs no replies: those steps are not run again. */
async function inherit(query: Query, runId: string, { from, calls }: { from: string; calls: number }): Promise<void> {
  await query(
    `INSERT INTO calls SELECT ? || id, ?, '', node, kind, usd, input_tokens, output_tokens, NULL, made_at, ?
     FROM calls WHERE run_id = ? ORDER BY made_at, id LIMIT ?`,
    runId,
    runId,
    NOBODY,
    from,
    calls,
  );
  await query(
    "INSERT INTO run_documents SELECT ?, hash, ? FROM run_documents WHERE run_id = ? ON CONFLICT DO NOTHING",
    runId,
    Date.now(),
    from,
  );
}
