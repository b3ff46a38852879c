// How hard the process may press on one host.
import { setTimeout as sleep } from "node:timers/promises";
import PQueue from "p-queue";
import { SourceboundError } from "../../common/errors.js";
import { untilAborted } from "../../common/signals.js";
import { awaitTurn, type Pace, type Pacer } from "../../store/pacer.js";
import { refusalOf } from "./failures.js";

export interface HostTurn extends Pace {
  /** Part of a visit that has already waited for its turn. */
  continues?: boolean;
  /** A longer wait is given up on. */
  maxWaitMs: number;
  pacer: Pacer;
  signal?: AbortSignal;
}

interface Host {
  queue: PQueue;
  /** The most requests at once that it is not known to refuse. */
  bears: number;
  sending: number;
  pausedUntil: number;
  forget?: NodeJS.Timeout;
}

const POLITE_CONCURRENCY = 2;
/** For an operator who has turned the pause off. */
const UNPACED_CONCURRENCY = 16;
const REMEMBER_MS = 30_000;
export const MAX_RETRY_WAIT_MS = REMEMBER_MS;

const hosts = new Map<string, Host>();

function hostAt(key: string): Host {
  const host = hosts.get(key) ?? { queue: new PQueue(), bears: UNPACED_CONCURRENCY, sending: 0, pausedUntil: 0 };
  hosts.set(key, host);
  clearTimeout(host.forget);
  return host;
}

async function waitForTurn(host: Host, turn: HostTurn): Promise<void> {
  const { key, intervalMs, continues, maxWaitMs, pacer, signal } = turn;
  signal?.throwIfAborted();
  for (let pauseMs = host.pausedUntil - Date.now(); pauseMs > 0; pauseMs = host.pausedUntil - Date.now()) {
    if (pauseMs > maxWaitMs) throw new SourceboundError("unavailable", `${key} has asked for a pause.`);
    await sleep(pauseMs, undefined, { signal });
  }
  if (continues || (await awaitTurn(pacer, turn, { maxWaitMs, signal }))) return;
  const pace = `${key} takes one request every ${intervalMs / 1000} s`;
  throw new SourceboundError("refused", `${pace}, and the next turn is too far off.`);
}

/** Learns from a failed request, and says whether it may have failed only for the company that it was in. */
function backOff(host: Host, error: unknown, company: number): boolean {
  const refusal = refusalOf(error);
  if (!refusal || refusal.waitMs > MAX_RETRY_WAIT_MS) return false;
  host.pausedUntil = Math.max(host.pausedUntil, Date.now() + refusal.waitMs);
  const fewer = company <= POLITE_CONCURRENCY && refusal.forLoad ? 1 : POLITE_CONCURRENCY;
  if (fewer >= company) return false;
  host.bears = Math.min(host.bears, fewer);
  host.queue.concurrency = Math.min(host.queue.concurrency, fewer);
  return true;
}

/** Runs `request` when the host's pace and concurrency allow. One refused for overload goes again with fewer at once. */
export async function takeTurn<T>(turn: HostTurn, request: () => Promise<T>): Promise<T> {
  const host = hostAt(turn.key);
  host.queue.concurrency = Math.min(host.bears, turn.intervalMs > 0 ? POLITE_CONCURRENCY : UNPACED_CONCURRENCY);
  const attempt = async (): Promise<{ value: T } | undefined> => {
    await waitForTurn(host, turn);
    const companyAtStart = ++host.sending;
    try {
      return { value: await request() };
    } catch (error) {
      if (backOff(host, error, Math.max(companyAtStart, host.sending))) return undefined;
      throw error;
    } finally {
      host.sending--;
    }
  };
  const queued = host.queue.add(attempt, { priority: turn.continues ? 1 : 0 }).finally(() => {
    clearTimeout(host.forget);
    host.forget = setTimeout(() => host.queue.pending === 0 && hosts.delete(turn.key), REMEMBER_MS).unref();
  });
  const done = await untilAborted(queued, turn.signal);
  return done ? done.value : takeTurn(turn, request);
}
