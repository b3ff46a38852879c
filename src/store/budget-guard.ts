import { AsyncResource } from "node:async_hooks";
import PQueue from "p-queue";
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
  /** A cheaper way to make the same call, for when the caps cannot hold this one even by itself. */
  smaller?(): MeteredCall<T> | undefined;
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

/** One run's calls in this process. */
interface RunCalls {
  /** They are admitted one at a time, in the order in which they came. */
  admission: PQueue;
  inFlight: Set<Promise<unknown>>;
  /** How many are waiting or under way. */
  users: number;
  /** Settles, as a failure, once the calls that were under way at a stop have finished. */
  stopping?: Promise<never>;
}

const runs = new Map<string, RunCalls>();

async function withRunCalls<T>(runId: string, use: (calls: RunCalls) => Promise<T>): Promise<T> {
  const calls = runs.get(runId) ?? { admission: new PQueue({ concurrency: 1 }), inFlight: new Set(), users: 0 };
  runs.set(runId, calls);
  calls.users++;
  try {
    return await use(calls);
  } finally {
    if (--calls.users === 0) runs.delete(runId);
  }
}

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

  /** The reply comes wrapped, so that the next call's turn does not wait for it. */
  async function admit<T>(wanted: MeteredCall<T>, calls: RunCalls): Promise<{ reply: Promise<T> }> {
    const { inFlight } = calls;
    const key = hashOf([wanted.kind, wanted.identity]);
    let call: MeteredCall<T> | undefined = wanted;
    while (call) {
      const others = [...inFlight];
      const recorded = await journal.recorded(runId, key);
      if (recorded) return { reply: Promise.resolve(call.schema.parse(recorded.reply)) };
      await calls.stopping;
      call.assertWanted?.();

      const id = await journal.reserve({ runId, owner, key, node, kind: call.kind, worstCase: call.worstCase }, limit);
      if (id && calls.stopping) await journal.release(id);
      else if (id) {
        const reply: Promise<T> = send(id, call).finally(() => inFlight.delete(reply));
        inFlight.add(reply);
        // The caller listens a moment later.
        reply.catch(() => undefined);
        return { reply };
      }
      // Calls under way hold their worst case, and most settle for far less: wait for that room.
      else if (others.length > 0) await Promise.race(others).catch(() => undefined);
      else call = call.smaller?.();
    }
    throw new SourceboundError("budget", "The run's caps leave no room for this call.");
  }

  return (call) =>
    withRunCalls(runId, async (calls) => {
      const { reply } = await calls.admission.add(AsyncResource.bind(() => admit(call, calls)));
      return reply;
    });
}

/** Resolves when the run's calls that are now under way in this process have settled. */
export async function callsSettled(runId: string): Promise<void> {
  await Promise.allSettled(runs.get(runId)?.inFlight ?? []);
}

/**
 * Lets the run's calls that are under way finish, so that what they cost is kept, and admits no more.
 * `stop` is called once they have, and must abort the run.
 */
export function stopAfterCalls(runId: string, stop: () => void): void {
  const stopping = callsSettled(runId).then((): never => {
    stop();
    throw new DOMException("The run was stopped.", "AbortError");
  });
  const calls = runs.get(runId);
  if (calls) calls.stopping = stopping;
  stopping.catch(() => undefined);
}
