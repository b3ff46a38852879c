import type { z } from "zod";
import { hasCode, SourceboundError } from "../common/errors.js";
import { hashOf } from "../common/hash.js";
import type { Allowance, Charge } from "../state/budget.js";
import type { Journal } from "./journal.js";

/** One attempt at a model call or a search. Retries go around the guard, so each is reserved by itself. */
export interface MeteredCall<T> {
  kind: "model" | "search";
  /** What makes this call the same call after a restart. Never holds a key. */
  identity: unknown;
  worstCase: Charge;
  /** The shape of the reply, which is stored as JSON. */
  schema: z.ZodType<T>;
  /** Without a `charge`, the worst case stands. */
  send(): Promise<{ reply: T; charge?: Charge }>;
  /** Throws when a call that has no recorded reply should no longer be made. */
  assertWanted?(): void;
  /** Whether a failure surely cost nothing. By default only a refusal does: a key, credit, rate or usage error. */
  wasFree?(error: unknown): boolean;
}

/** Makes a call within the run's caps, or returns its recorded reply. Throws a "budget" error when it cannot fit. */
export type BudgetGuard = <T>(call: MeteredCall<T>) => Promise<T>;

interface BudgetGuardOptions {
  journal: Journal;
  runId: string;
  owner?: string;
  node: string;
  /** What the whole run may have spent once this call is made. */
  limit: Allowance;
}

/** The calls that this process has under way, by run and by journal entry. */
const inFlight = new Map<string, Map<string, Promise<unknown>>>();

const wasRefused = (error: unknown): boolean => hasCode(error, "key", "credit", "rate-limit", "usage");

/** The one guard through which every model call and search passes. */
export function createBudgetGuard({ journal, runId, owner, node, limit }: BudgetGuardOptions): BudgetGuard {
  async function send<T>(id: string, call: MeteredCall<T>): Promise<T> {
    try {
      const { reply, charge = call.worstCase } = await call.send();
      await journal.settle(id, charge, reply);
      return reply;
    } catch (error) {
      if ((call.wasFree ?? wasRefused)(error)) await journal.release(id);
      throw error;
    }
  }

  return async (call) => {
    const key = hashOf([call.kind, call.identity]);
    while (true) {
      const others = [...(inFlight.get(runId)?.values() ?? [])];
      const recorded = await journal.recorded(runId, key);
      if (recorded) return call.schema.parse(recorded.reply);
      call.assertWanted?.();

      const id = await journal.reserve({ runId, owner, key, node, kind: call.kind, worstCase: call.worstCase }, limit);
      if (id) return track(runId, id, send(id, call));

      // Calls under way hold their worst case, and most settle for far less: wait for that room.
      others.push(...(inFlight.get(runId)?.values() ?? []));
      if (others.length === 0) throw new SourceboundError("budget", "The run's caps leave no room for this call.");
      await Promise.race(others).catch(() => undefined);
    }
  };
}

/** Resolves when none of the run's calls is under way in this process. */
export async function callsSettled(runId: string): Promise<void> {
  await Promise.allSettled(inFlight.get(runId)?.values() ?? []);
}

function track<T>(runId: string, id: string, call: Promise<T>): Promise<T> {
  const calls = inFlight.get(runId) ?? new Map<string, Promise<unknown>>();
  const tracked = call.finally(() => {
    calls.delete(id);
    if (calls.size === 0) inFlight.delete(runId);
  });
  inFlight.set(runId, calls.set(id, tracked));
  return tracked;
}
