import type { EmbeddingsInterface } from "@langchain/core/embeddings";
import { hasCode, isRecoverable } from "../common/errors.js";
import type { Settings } from "../config/settings.js";
import type { BudgetGuard } from "../store/budget-guard.js";
import type { Store } from "../store/store.js";
import { chooseEmbeddingModel } from "./choose-embedding-model.js";
import { type Embedder, openEmbedder, type WithEmbedder } from "./embedder.js";
import { type Collection, type Ranked, rankItems } from "./rank-items.js";

/** Ranks text for a run: by words, and by meaning where the run has embeddings. */
export interface Ranker {
  /** For each query, the items that bear on it, best first, scored from 0 to 1. The same input gives the same order. */
  rank<T>(
    items: readonly T[],
    textOf: (item: T) => string,
    queries: string[],
    options?: RankOptions,
  ): Promise<Ranked<T>[][]>;
  withEmbedder: WithEmbedder;
}

interface RankOptions {
  /** How many items are embedded, for all the queries together: the best by words. */
  shortlist?: number;
  /**
   * The document whose passages the items are. Scores then compare from one document to another. For a file they use
   * what its folder's index knows, which grows, so the order may differ from one run to the next.
   */
  document?: { url: string; english: boolean };
}

interface RankerOptions {
  settings: Settings;
  store: Store;
  /** What a program passed in place of a name. */
  embeddings?: EmbeddingsInterface;
  /** The index that holds a document, if any does. */
  collectionOf?(url: string): Collection | undefined;
  budgetGuard: BudgetGuard;
  /** The run's abort and the node's deadline. */
  signal: AbortSignal;
  warn(message: string): void;
}

/** A run's nodes share its settings, and through them one embedder, or the one reason why there is none. */
const embedders = new WeakMap<Settings, Promise<Embedder>>();

/** Refuses a wrong choice of embeddings at once, but loads them only when there is something to rank. */
export function createRanker(options: RankerOptions): Ranker {
  const { settings, store, budgetGuard, signal, warn } = options;
  const load = chooseEmbeddingModel(settings, options.embeddings);
  const call = { budgetGuard, signal };

  const withEmbedder: WithEmbedder = async (work) => {
    if (!load) return undefined;
    const opening = embedders.get(settings) ?? load(signal).then((model) => openEmbedder(model, store.cache, call));
    embedders.set(settings, opening);
    try {
      return await work(await opening, call);
    } catch (error) {
      const isLate = settings.maxTime !== undefined && error instanceof Error && error.name === "AbortError";
      if (!isLate && (!isRecoverable(error) || hasCode(error, "usage"))) throw error;
      warn(`Text was ranked by its words, not its meaning. ${isLate ? "The time cap left no room." : error.message}`);
      // A service that has failed once would make every later call wait as long.
      const failed = opening.then(() => Promise.reject(error));
      if (hasCode(error, "unavailable")) embedders.set(settings, failed);
      failed.catch(() => {});
      return undefined;
    }
  };

  const { collectionOf } = options;
  return {
    withEmbedder,
    rank(items, textOf, queries, { shortlist, document } = {}) {
      const within = document && { english: document.english, collection: collectionOf?.(document.url) };
      return rankItems(items, textOf, queries, { shortlist, within, withEmbedder });
    },
  };
}

/** For where there is no run. */
export const WORD_RANKER: Ranker = {
  withEmbedder: async () => undefined,
  rank: (items, textOf, queries) => rankItems(items, textOf, queries, { withEmbedder: WORD_RANKER.withEmbedder }),
};
