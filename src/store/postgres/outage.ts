import { setTimeout as sleep } from "node:timers/promises";
import { StoreAwayError, StoreFaultError } from "../sql.js";

/** Does `work`, and does it again once the database is back if the connection failed under it. */
export type Persist = <T>(work: () => Promise<T>) => Promise<T>;

const MAX_OUTAGE_MS = 30_000;
const PROBE_MS = 250;

/** A broken connection, a server that stops, starts or is full, and a session ended for standing still. */
const LOST_STATE = /^(08...|57P0.|53300|25P03)$/;
/** The driver's own failures have no code. */
const LOST_MESSAGE = /^Connection terminated|not queryable$|^timeout exceeded when trying|^Query read timeout/;

export function isConnectionLost(error: unknown): boolean {
  if (error instanceof AggregateError) return error.errors.some(isConnectionLost);
  if (!(error instanceof Error)) return false;
  if ("severity" in error && "code" in error) return LOST_STATE.test(String(error.code));
  return "syscall" in error || ("code" in error && error.code === "ECONNRESET") || LOST_MESSAGE.test(error.message);
}

function explainFault(error: unknown, place: string): unknown {
  const code = error instanceof Error && "code" in error ? error.code : undefined;
  const explained = (fault: StoreFaultError["fault"], wayOut: string): StoreFaultError =>
    new StoreFaultError(fault, `PostgreSQL at ${place}`, wayOut, error);
  if (code === "53100") return explained("full", 'Free some space there, or delete old runs with "sourcebound prune".');
  if (code === "XX001" || code === "XX002") return explained("damaged", "See its log, and restore a backup.");
  return code === "25006" ? explained("unwritable", "It is read-only. Point DATABASE_URL at the primary.") : error;
}

/** Rides out a restart or a failover. However many callers wait, one `probe` at a time asks whether it is over. */
export function retryThroughOutages(probe: () => Promise<unknown>, place: string): Persist {
  let awaySince: number | undefined;
  let outage: Promise<void> | undefined;

  const giveUp = (cause: unknown): StoreAwayError =>
    new StoreAwayError(`PostgreSQL at ${place} has stopped answering. Try again once it is back.`, { cause });

  async function waitForReturn(): Promise<void> {
    awaySince ??= Date.now();
    const deadline = awaySince + MAX_OUTAGE_MS;
    while (true) {
      await sleep(PROBE_MS);
      try {
        await probe();
        return;
      } catch (error) {
        if (Date.now() >= deadline) throw giveUp(error);
      }
    }
  }

  return async (work) => {
    let firstFailedAt: number | undefined;
    while (true) {
      try {
        const outcome = await work();
        awaySince = undefined;
        return outcome;
      } catch (error) {
        if (!isConnectionLost(error)) throw explainFault(error, place);
        // The database may answer the probe, and still break this work's connection every time.
        firstFailedAt ??= Date.now();
        if (Date.now() >= firstFailedAt + MAX_OUTAGE_MS) throw giveUp(error);
      }
      outage ??= waitForReturn().finally(() => {
        outage = undefined;
      });
      await outage;
    }
  };
}
