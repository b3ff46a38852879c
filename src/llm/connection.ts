import { z } from "zod";
import type { Cache } from "../store/cache.js";
import { createHealth, type Health } from "./health.js";
import type { Model } from "./model.js";
import { createTrackRecord, type TrackRecord } from "./track-record.js";
import { createTraffic, type Traffic } from "./traffic.js";

const Capabilities = z.object({
  window: z.number(),
  windowIsGuess: z.boolean().default(false),
  /** The highest output limit that the server takes, where it has said. */
  maxOutput: z.number().optional(),
  /** Request fields that the server has refused. */
  without: z.array(z.string()),
  /** Output tokens to allow for thinking: 0 for a model that has shown none. */
  thinkingTokens: z.number().default(0),
  /** The same when it is asked not to think, once a reply has shown whether it obeys. */
  unaskedThinkingTokens: z.number().optional(),
  /** Its thinking comes in the text, and only the end is marked. */
  hasUnmarkedThinking: z.boolean().default(false),
  /** Its server files whole answers as reasoning. */
  answersAsReasoning: z.boolean().default(false),
  /** How many times its known price the provider has been seen to charge. */
  markup: z.number().default(1),
});
export type Capabilities = z.infer<typeof Capabilities>;

/** One run's dealings with one model: how hard it may be pressed, and what its server has taught us. */
export interface Connection {
  model: Model;
  capabilities: Capabilities;
  learn(change: Partial<Capabilities>): Promise<void>;
  traffic: Traffic;
  health: Health;
  record: TrackRecord;
}

const HEAD_START_MS = 250;

interface ConnectOptions {
  runId: string;
  cache: Cache;
  /** How long to wait for a server that is down, where that is not the usual minute. */
  maxOutageMs?: number;
}

export async function connect(model: Model, { runId, cache, maxOutageMs }: ConnectOptions): Promise<Connection> {
  // Kept in the store, so that a resumed run does not pay to learn the same again.
  const key = [runId, model.place, model.name, model.window];
  const saved = await cache.get("model-lessons", key, Capabilities);
  const capabilities = saved?.value ?? Capabilities.parse({ ...model, without: [] });
  const isFree = model.charge({ inputTokens: 1, outputTokens: 1 }).usd === 0;

  return {
    model,
    capabilities,
    async learn(change) {
      const before = JSON.stringify(capabilities);
      if (JSON.stringify(Object.assign(capabilities, change)) !== before)
        await cache.set("model-lessons", key, capabilities);
    },
    traffic: createTraffic(model.concurrency, isFree ? 0 : HEAD_START_MS),
    health: createHealth(maxOutageMs),
    record: createTrackRecord(model.name),
  };
}
