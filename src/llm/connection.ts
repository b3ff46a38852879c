import PQueue from "p-queue";
import { z } from "zod";
import { hasCode, isAccountError } from "../common/errors.js";
import type { Settings } from "../config/settings.js";
import type { Cache } from "../store/cache.js";
import type { Model } from "./model.js";

const Capabilities = z.object({ window: z.number(), thinks: z.boolean(), without: z.array(z.string()) });
type Capabilities = z.infer<typeof Capabilities>;

/** One run's dealings with one model: how hard it may be pressed, and what its server has taught us. */
export interface Connection {
  model: Model;
  timeoutMs: number;
  capabilities: Capabilities;
  learn(change: Partial<Capabilities>): Promise<void>;
  /** Waits for a free place among the calls under way. */
  enqueue<T>(call: () => Promise<T>): Promise<T>;
  noteRateLimit(): void;
  noteSuccess(): void;
  noteFailure(error: unknown): void;
  /** Throws after a refused key or spent credit, and once a model has done nothing but fail. */
  assertAlive(): void;
}

const MAX_INITIAL_FAILURES = 3;
const SUCCESSES_TO_SPEED_UP = 4;

interface ConnectOptions {
  runId: string;
  settings: Settings;
  cache: Cache;
}

export async function connect(model: Model, { runId, settings, cache }: ConnectOptions): Promise<Connection> {
  // Kept in the store, so that a resumed run words its prompts as before and finds their replies in the journal.
  const key = [runId, model.place, model.name, model.window];
  const saved = await cache.get("model-lessons", key, Capabilities);
  const capabilities = saved?.value ?? { window: model.window, thinks: model.thinks, without: [] };

  const queue = new PQueue({ concurrency: model.concurrency });
  let successes = 0;
  const failures: unknown[] = [];
  let fatal: unknown;

  return {
    model,
    timeoutMs: settings.modelTimeout * 1000,
    capabilities,
    learn: (change) => cache.set("model-lessons", key, Object.assign(capabilities, change)),
    enqueue: (call) => queue.add(call),
    noteRateLimit() {
      queue.concurrency = Math.ceil(queue.concurrency / 2);
    },
    noteSuccess() {
      successes++;
      if (successes % SUCCESSES_TO_SPEED_UP === 0)
        queue.concurrency = Math.min(model.concurrency, queue.concurrency + 1);
    },
    noteFailure(error) {
      if (isAccountError(error)) fatal = error;
      if (successes === 0 && hasCode(error, "unavailable", "not-found", "rate-limit")) failures.push(error);
    },
    assertAlive() {
      if (fatal) throw fatal;
      if (successes === 0 && failures.length >= MAX_INITIAL_FAILURES) throw failures.at(-1);
    },
  };
}
