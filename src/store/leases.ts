import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { z } from "zod";
import type { Sql } from "./sql.js";

const LEASE_MS = 30_000;

/** The sole right to work on a run. It renews itself until disposed of. */
export interface Lease {
  holder: string;
  /** Aborts when the run was deleted, or taken over while this process stood still. */
  lost: AbortSignal;
  stopRenewing(): void;
}

export interface Leases {
  /** Undefined while another holds the run, and once it has finished. */
  take(runId: string): Promise<Lease | undefined>;
  isHeld(runId: string): Promise<boolean>;
}

const Row = z.object({ holder: z.string().nullable(), held_until: z.number().nullable() }).optional();

export function createLeases({ query }: Sql): Leases {
  async function current(runId: string): Promise<{ holder: string; alive: boolean }> {
    const row = Row.parse((await query("SELECT holder, held_until FROM runs WHERE id = ?", runId))[0]);
    const holder = row?.holder ?? "";
    return { holder, alive: (row?.held_until ?? 0) > Date.now() && !isDeadProcess(holder) };
  }

  async function hold(runId: string, holder: string, from: string): Promise<boolean> {
    const rows = await query(
      `UPDATE runs SET status = 'running', holder = ?, held_until = ?, updated_at = ?
       WHERE id = ? AND COALESCE(holder, '') = ? AND status NOT IN ('done', 'cancelled') RETURNING id`,
      ...[holder, Date.now() + LEASE_MS, Date.now(), runId, from],
    );
    return rows.length > 0;
  }

  return {
    isHeld: async (runId) => (await current(runId)).alive,

    async take(runId) {
      const previous = await current(runId);
      const holder = `${hostname()} ${process.pid} ${randomUUID()}`;
      if (previous.alive || !(await hold(runId, holder, previous.holder))) return undefined;

      const loss = new AbortController();
      const renew = async (): Promise<void> => {
        // A database that is briefly away is no loss: the next renewal will tell.
        if (!(await hold(runId, holder, holder).catch(() => true))) loss.abort();
      };
      const timer = setInterval(renew, LEASE_MS / 6).unref();
      return { holder, lost: loss.signal, stopRenewing: () => clearInterval(timer) };
    },
  };
}

/** On its own machine, a killed holder need not be waited out. */
function isDeadProcess(holder: string): boolean {
  const [host, pid] = holder.split(" ");
  if (host !== hostname()) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return error instanceof Error && "code" in error && error.code === "ESRCH";
  }
}
