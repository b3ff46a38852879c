// What both ends of the queue need to reach it.
import type * as BullMQ from "bullmq";
import { messageOf } from "../../common/errors.js";
import { loadPeer } from "../../common/load-peer.js";
import { PACKAGES, poolConfig } from "../../store/postgres/pool.js";
import { logFailure } from "../errors.js";

export const QUEUE = "runs";

const SCHEMA = "sourcebound_queue";
const CONNECTIONS = 2;
const REPEAT_AFTER_MS = 30_000;

/** All else about a run is in the store. */
export interface Ticket {
  runId: string;
}

export function loadBullMQ(): Promise<typeof BullMQ> {
  return loadPeer(() => import("bullmq"), "The queue of runs", PACKAGES);
}

export function connectionTo(databaseUrl: string): BullMQ.PostgresPoolConfig {
  return { ...poolConfig(databaseUrl, SCHEMA, CONNECTIONS), schema: SCHEMA, migrate: true };
}

let lastLogged = { message: "", at: 0 };

/** While the database is away, every attempt fails in the same words. */
export function logQueueFailure(error: unknown): void {
  const message = messageOf(error);
  if (message === lastLogged.message && Date.now() - lastLogged.at < REPEAT_AFTER_MS) return;
  lastLogged = { message, at: Date.now() };
  logFailure(message, "queue");
}
