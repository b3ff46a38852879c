import { randomUUID } from "node:crypto";
import { readFileSync, readlinkSync } from "node:fs";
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

const Row = z.object({ holder: z.string().nullable(), is_current: z.coerce.boolean() }).optional();

export function createLeases({ query }: Sql): Leases {
  async function current(runId: string): Promise<{ holder: string; alive: boolean }> {
    const [found] = await query("SELECT holder, held_until > now_ms() AS is_current FROM runs WHERE id = ?", runId);
    const row = Row.parse(found);
    const holder = row?.holder ?? "";
    return { holder, alive: row?.is_current === true && !isDeadProcess(holder) };
  }

  async function hold(runId: string, holder: string, from: string): Promise<boolean> {
    const rows = await query(
      `UPDATE runs SET status = 'running', holder = ?, held_until = now_ms() + ?, updated_at = ?
       WHERE id = ? AND COALESCE(holder, '') = ? AND status NOT IN ('done', 'cancelled') RETURNING id`,
      holder,
      LEASE_MS,
      Date.now(),
      runId,
      from,
    );
    return rows.length > 0;
  }

  return {
    isHeld: async (runId) => (await current(runId)).alive,

    async take(runId) {
      const previous = await current(runId);
      const holder = `${thisMachine()} ${process.pid} ${randomUUID()}`;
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

/** Where a process id means one process. Containers and cloned machines may share a host name. */
function thisMachine(): string {
  try {
    return readFileSync("/proc/sys/kernel/random/boot_id", "utf8").trim() + readlinkSync("/proc/self/ns/pid");
  } catch {
    return hostname();
  }
}

/** On its own machine, a killed holder need not be waited out. */
function isDeadProcess(holder: string): boolean {
  const [machine, pid] = holder.split(" ");
  if (machine !== thisMachine()) return false;
  try {
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return error instanceof Error && "code" in error && error.code === "ESRCH";
  }
}
