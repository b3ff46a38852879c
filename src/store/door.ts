import type { z } from "zod";
import type { Allowance, Charge } from "../state/budget.js";
import { hasCode, SourceboundError } from "../state/errors.js";
import { hashOf } from "../text/hash.js";
import type { Journal } from "./journal.js";

/** One attempt at a model call or a search. Retries go around the door, so each is reserved by itself. */
export interface PaidCall<T> {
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
export type Pay = <T>(call: PaidCall<T>) => Promise<T>;

interface Payer {
  journal: Journal;
  runId: string;
  owner?: string;
  node: string;
  /** What the whole run may have spent once this call is made. */
  limit: Allowance;
}

/** The calls that this process has under way, by run and by journal entry. */
const underWay = new Map<string, Map<string, Promise<unknown>>>();

const wasRefused = (error: unknown): boolean => hasCode(error, "key", "credit", "rate-limit", "usage");

/** The one door through which every model call and search passes. */
export function openDoor({ journal, runId, owner, node, limit }: Payer): Pay {
  async function send<T>(id: string, call: PaidCall<T>): Promise<T> {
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
    for (;;) {
      const others = [...(underWay.get(runId)?.values() ?? [])];
      const recorded = await journal.recorded(runId, key);
      if (recorded) return call.schema.parse(recorded.reply);
      call.assertWanted?.();

      const id = await journal.reserve({ runId, owner, key, node, kind: call.kind, worstCase: call.worstCase }, limit);
      if (id) return track(runId, id, send(id, call));

      // Calls under way hold their worst case, and most settle for far less: wait for that room.
      others.push(...(underWay.get(runId)?.values() ?? []));
      if (others.length === 0) throw new SourceboundError("budget", "The run's caps leave no room for this call.");
      await Promise.race(others).catch(() => undefined);
    }
  };
}

/** Resolves when none of the run's calls is under way in this process. */
export async function callsSettled(runId: string): Promise<void> {
  await Promise.allSettled(underWay.get(runId)?.values() ?? []);
}

function track<T>(runId: string, id: string, call: Promise<T>): Promise<T> {
  const calls = underWay.get(runId) ?? new Map<string, Promise<unknown>>();
  const tracked = call.finally(() => {
    calls.delete(id);
    if (calls.size === 0) underWay.delete(runId);
  });
  underWay.set(runId, calls.set(id, tracked));
  return tracked;
}
